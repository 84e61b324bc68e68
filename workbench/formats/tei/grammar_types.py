"""A grammar's types as a feature system declaration."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Protocol

from workbench.formats.tei.writer import write_declarations
from workbench.model.declarations import (
    Constraint,
    FeatureDeclaration,
    FeatureSystem,
    TypeDeclaration,
)
from workbench.model.grammar import CATEGORY, Definition, FeaturePath, GrammarText, Settings
from workbench.model.hierarchy import Hierarchy
from workbench.model.values import (
    Alternation,
    Negation,
    String,
    Structure,
    Unspecified,
    Value,
    nodes,
    shared_nodes,
    substitute,
)


class TypedGrammar(Protocol):
    """A loaded grammar, as far as its declarations need it."""

    @property
    def hierarchy(self) -> Hierarchy: ...
    @property
    def settings(self) -> Settings: ...
    @property
    def text(self) -> GrammarText: ...
    def introduced_features(self, type_name: str) -> Mapping[str, str]: ...
    def type_structure(self, name: str) -> Structure: ...


def write_grammar_types(grammar: TypedGrammar) -> str:
    """A TEI document that declares every type with all its constraints."""
    return write_declarations(declare_grammar(grammar), "The types of a grammar")


def declare_used_types(grammar: TypedGrammar, used: Collection[str]) -> FeatureSystem:
    """Some types and all that they mention, with only their base types and new features."""
    if not grammar.settings.is_typed:
        return _declare_categories(grammar, used)
    hierarchy = grammar.hierarchy
    declarations: dict[str, TypeDeclaration] = {}
    pending = list(used)
    while pending:
        name = pending.pop()
        if name not in declarations:
            features = grammar.introduced_features(name)
            declarations[name] = TypeDeclaration(
                name,
                tuple(hierarchy.parents(name)),
                [
                    FeatureDeclaration(feature, _values_of(value_type, grammar))
                    for feature, value_type in features.items()
                ],
            )
            pending += *declarations[name].base_types, *features.values()
    in_order = sorted(declarations, key=hierarchy.numbers.__getitem__)
    return FeatureSystem({name: declarations[name] for name in in_order})


def declare_grammar(grammar: TypedGrammar) -> FeatureSystem:
    """Every type, with what its definition adds to its base types."""
    hierarchy = grammar.hierarchy
    if not grammar.settings.is_typed:
        return _declare_categories(grammar, [*filter(_is_written, hierarchy.names)])
    system = declare_used_types(grammar, hierarchy.names)
    definitions: dict[str, list[Definition]] = defaultdict(list)
    for definition in grammar.text.definitions:
        if definition.role == "type":
            definitions[definition.name].append(definition)
    for name, declaration in system.types.items():
        if hierarchy.is_synthetic(name):
            declaration.description = f"The greatest lower bound {hierarchy.display_name(name)}."
        else:
            _add_definitions(declaration, definitions[name], grammar)
    return system


def _declare_categories(grammar: TypedGrammar, names: Collection[str]) -> FeatureSystem:
    """Without types, any category may have any feature of the grammar, with any value."""
    hierarchy, top = grammar.hierarchy, grammar.hierarchy.top
    types = {name: TypeDeclaration(name, (top,)) for name in sorted(names) if name != top}
    features = {name for bearer in hierarchy.names for name in grammar.introduced_features(bearer)}
    declared = [FeatureDeclaration(name) for name in sorted(features) if _is_written(name)]
    return FeatureSystem({top: TypeDeclaration(top, (), declared), **types} if names else {})


def _is_written(name: str) -> bool:
    """Tell an FCFG's own names from those that stand for its productions and expressions."""
    from workbench.formats.fcfg.syntax import SLASH

    return name in (CATEGORY, SLASH) or not name.startswith(("*", "<", "(", "{", "?"))


def _add_definitions(
    declaration: TypeDeclaration, definitions: list[Definition], grammar: TypedGrammar
) -> None:
    docstrings = " ".join(definition.docstring or "" for definition in definitions)
    declaration.description = " ".join(docstrings.split()) or None
    paths = [path for definition in definitions for path, _, _ in definition.description if path]
    if not paths:
        return
    own = _restrict(grammar.type_structure(declaration.name), paths)
    declaration.features = [
        FeatureDeclaration(name, _range(value, grammar)) for name, value in own.features.items()
    ]
    # A range can't say what lies deeper or is shared. A condition that always holds can.
    shared = shared_nodes(own)
    own.features = {
        name: value
        for name, value in own.features.items()
        if value in shared or (isinstance(value, Structure) and value.features)
    }
    if own.features:
        declaration.constraints.append(Constraint(Structure(), _with_strings(own, grammar)))


def _restrict(expanded: Structure, paths: list[FeaturePath]) -> Structure:
    """A copy of what lies along the paths, with its types and its sharing."""
    root = Structure(expanded.type)
    copies: dict[Value, Value] = {expanded: root}
    for path in paths:
        node: Value = expanded
        for feature in path:
            copy = copies[node]
            if not (isinstance(node, Structure) and isinstance(copy, Structure)):
                break
            node = node.features[feature]
            blank = Structure(node.type) if isinstance(node, Structure) else node
            copy.features[feature] = copies.setdefault(node, blank)
    return root


def _range(value: Value, grammar: TypedGrammar) -> Value:
    return _values_of(value.type, grammar) if isinstance(value, Structure) else value


def _with_strings(root: Structure, grammar: TypedGrammar) -> Structure:
    leaves: dict[Value, Value] = {
        node: _values_of(node.type, grammar)
        for node in nodes(root)
        if isinstance(node, Structure) and not node.features
    }
    substitute(root, leaves)
    return root


def _values_of(type_name: str | None, grammar: TypedGrammar) -> Value:
    """In a grammar a string belongs to a type. In TEI it is a kind of value of its own."""
    if type_name is None or type_name == grammar.hierarchy.top:
        return Unspecified()
    if grammar.hierarchy.subsumes(type_name, grammar.settings.string_type):
        return Alternation([Structure(type_name), String(""), Negation(String(""))])
    return Structure(type_name)
