"""Reads the MRS off a sign, as ACE does, and writes it as SimpleMRS."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from workbench.formats.delphin.vpm import PropertyMapping, Rule, parse_vpm
from workbench.formats.quoting import quote
from workbench.model.grammar import FeaturePath, Semantics, Settings
from workbench.model.hierarchy import Hierarchy
from workbench.model.values import String, Structure, Value

_APPEND_FEATURES = frozenset({"APPEND", "APPEND-RESULT", "NEW-LIST", "END-LIST"})
_SKOLEM_FEATURE = "INSTLOC"
_POSITION_FEATURES = frozenset({"LNK", "WLINK", "CFROM", "CTO"})
_HANDLE_RELATIONS = ("qeq", "leq", "geq", "lheq", "outscopes")
_NOT_IN_SYMBOL = re.compile(r'[\s"<>\[\]:]')


def unread_features(settings: Settings) -> frozenset[str]:
    """Features that `MrsWriter.write` never looks at, so its structure need not have them."""
    if settings.semantics is None:
        return frozenset()
    bookkeeping = _APPEND_FEATURES | _POSITION_FEATURES | {_SKOLEM_FEATURE}
    return bookkeeping | settings.semantics.deleted_roles


class MrsWriter:
    """Writes the MRSs of one grammar."""

    def __init__(self, settings: Settings, hierarchy: Hierarchy) -> None:
        self._settings = settings
        self._semantics = settings.semantics or Semantics(())
        self._hierarchy = hierarchy
        self._subsumes = cache(hierarchy.subsumes)
        self._describe = lru_cache(maxsize=4096)(self._sort_and_properties)
        self._unread = unread_features(settings)
        self._mapping = parse_vpm(self._semantics.property_mapping or "", "VPM")
        usual = [Rule((name,), (sort,)) for name, sort in self._semantics.variable_sorts]
        self._sorts = PropertyMapping(self._mapping.sorts or usual, [])

    def write(self, semantics: Structure) -> str | None:
        """The MRS in the structure at the semantics path; None if it has no list of relations."""
        names = self._semantics
        if self._settings.semantics is None or semantics.get(names.relations) is None:
            return None
        variables: dict[object, str] = {}
        parts, handle_constraints = ["["], []
        if (top := _at(semantics, names.top)) is not None:
            if names.invents_top:
                handle_constraints += [_new_handle(variables), "qeq", self._value(top, variables)]
            parts += [
                "TOP:",
                handle_constraints[0] if names.invents_top else self._value(top, variables),
            ]
        if (index := _at(semantics, names.index)) is not None and self._is_variable(index):
            parts += ["INDEX:", self._value(index, variables)]
        parts += ["RELS:", "<"]
        for relation in self._members(semantics, names.relations):
            parts += self._relation(relation, variables)
        parts += [">", "HCONS:", "<", *handle_constraints]
        for member in self._members(semantics, names.handle_constraints):
            kinds = (kind for kind in _HANDLE_RELATIONS if self._subsumes(kind, member.type or ""))
            parts += self._constraint(member, "HARG", next(kinds, "qeq"), "LARG", variables)
        if names.individual_constraints is not None:
            parts += [">", "ICONS:", "<"]
            for member in self._members(semantics, names.individual_constraints):
                kind = self._symbol(member)
                parts += self._constraint(
                    member, names.icons_left, kind, names.icons_right, variables
                )
        return " ".join([*parts, ">", "]"])

    def _members(self, semantics: Structure, path: FeaturePath | None) -> Iterator[Structure]:
        """The members of a list, which ends early at the end of a difference list around it."""
        if path is None:
            return
        lists = self._settings.lists
        seen = {id(semantics.get((*path[:-1], lists.last)))}
        cell = semantics.get(path)
        while isinstance(cell, Structure) and id(cell) not in seen:
            seen.add(id(cell))
            if isinstance(member := cell.features.get(lists.first), Structure):
                yield member
            cell = cell.features.get(lists.rest)

    def _relation(self, relation: Structure, variables: dict[object, str]) -> list[str]:
        names = self._semantics
        predicate = _at(relation, names.predicate) or relation
        label = _at(relation, names.label)
        parts = [
            "[",
            quote(predicate.text) if isinstance(predicate, String) else self._symbol(predicate),
            "LBL:",
            # SimpleMRS needs a label even where the grammar has no scope.
            _new_handle(variables) if label is None else self._value(label, variables),
        ]
        roles = relation.features.keys() - self._unread
        roles -= {*names.predicate[:1], *(names.label or ())[:1]}
        last_roles = names.constant_roles | {"BODY"}
        for role in sorted(roles, key=lambda role: (role in last_roles, role)):
            value = relation.features[role]
            if role in names.constant_roles:
                parts += [f"{role}:", quote(self._text(value))]
            else:
                parts += [f"{role}:", self._value(value, variables)]
        return [*parts, "]"]

    def _constraint(
        self, member: Structure, left: str, kind: str, right: str, variables: dict[object, str]
    ) -> list[str]:
        if left not in member.features or right not in member.features:
            return []
        one, other = (self._value(member.features[side], variables) for side in (left, right))
        return [one, kind, other]

    def _value(self, value: Value, variables: dict[object, str]) -> str:
        """A constant, or a variable; on its first mention, with its properties."""
        if value in variables:
            return variables[value]
        if not isinstance(value, Structure) or not self._is_variable(value):
            return quote(self._text(value))
        sort, properties = self._describe(self._text(value), tuple(self._leaves(value)))
        name = variables[value] = f"{sort}{len(variables)}"
        return f"{name} [ {sort} {properties} ]" if properties else name

    def _sort_and_properties(
        self, variable_type: str, leaves: tuple[tuple[str, str], ...]
    ) -> tuple[str, str]:
        properties = dict(leaves)
        if self._semantics.property_mapping is not None:
            properties = self._mapping.properties(variable_type, properties, self._subsumes)
        pairs = (f"{key}: {self._type_symbol(text)}" for key, text in properties.items())
        return self._sorts.sort(variable_type, self._subsumes) or "u", " ".join(pairs)

    def _is_variable(self, value: Value) -> bool:
        if not isinstance(value, Structure):
            return False
        variable_type, value_type = self._semantics.variable_type, value.type or ""
        if variable_type not in self._hierarchy or value_type not in self._hierarchy:
            return not self._subsumes(self._settings.string_type, value_type)
        return self._hierarchy.glb(variable_type, value_type) is not None

    def _leaves(self, variable: Structure) -> Iterator[tuple[str, str]]:
        """The dotted path to each atomic value in a variable, and its type or text."""
        pending: list[tuple[str, Value, tuple[Value, ...]]] = [("", variable, ())]
        while pending:
            path, value, above = pending.pop()
            if not isinstance(value, Structure) or not value.features:
                if path:
                    yield path[1:], self._text(value)
            elif value not in above:
                pending += [
                    (f"{path}.{feature}", part, (*above, value))
                    for feature, part in reversed(value.features.items())
                    if feature not in self._unread
                ]

    def _text(self, value: Value) -> str:
        if isinstance(value, String):
            return value.text
        return (value.type if isinstance(value, Structure) else None) or self._hierarchy.top

    def _symbol(self, value: Value) -> str:
        return self._type_symbol(self._text(value))

    def _type_symbol(self, name: str) -> str:
        return _NOT_IN_SYMBOL.sub("_", "&".join(self._hierarchy.written_types(name))) or "_"


def _at(structure: Structure, path: FeaturePath | None) -> Value | None:
    return None if path is None else structure.get(path)


def _new_handle(variables: dict[object, str]) -> str:
    name = variables[object()] = f"h{len(variables)}"
    return name
