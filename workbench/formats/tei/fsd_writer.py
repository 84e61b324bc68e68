"""Writing a feature system declaration as a TEI `fsdDecl`."""

from __future__ import annotations

from collections.abc import Iterator

from workbench.formats.tei.names import escape_name
from workbench.formats.tei.reserved import NO_FEATURE
from workbench.formats.tei.tags import attribute, text
from workbench.formats.tei.value_writer import ValueWriter
from workbench.model.declarations import (
    Constraint,
    DefaultRule,
    FeatureDeclaration,
    FeatureSystem,
    TypeDeclaration,
)
from workbench.model.values import Unspecified


def base_types(system: FeatureSystem) -> set[str]:
    return {name for declaration in system.types.values() for name in declaration.base_types}


def declaration_lines(system: FeatureSystem, writer: ValueWriter, depth: int) -> Iterator[str]:
    """The `fsdDecl` of a system that declares at least one type."""
    indent = " " * depth
    yield f"{indent}<fsdDecl{writer.notes.attributes('fsdDecl', system.notes)}>\n"
    for declaration in system.types.values():
        yield write_type(declaration, writer, depth + 1)
    yield f"{indent}</fsdDecl>\n"


def write_type(declaration: TypeDeclaration, writer: ValueWriter, depth: int) -> str:
    """One `fsDecl`."""
    return "".join(_type_lines(declaration, writer, depth))


def _type_lines(declaration: TypeDeclaration, writer: ValueWriter, depth: int) -> Iterator[str]:
    indent = " " * depth
    attributes = attribute("type", writer.type_name(declaration.name))
    if declaration.base_types:
        attributes += attribute("baseTypes", " ".join(map(escape_name, declaration.base_types)))
    yield f"{indent}<fsDecl{attributes}{writer.notes.attributes('fsDecl', declaration.notes)}>\n"
    if declaration.description is not None:
        yield f"{indent} <fsDescr>{text(declaration.description)}</fsDescr>\n"
    for feature in declaration.features:
        yield from _feature_lines(feature, writer, depth + 1)
    if not declaration.features:
        any_value = writer.value(Unspecified()).strip()
        yield f'{indent} <fDecl name="{NO_FEATURE}"><vRange>{any_value}</vRange></fDecl>\n'
    if declaration.constraints:
        yield f"{indent} <fsConstraints>\n"
        for constraint in declaration.constraints:
            yield from _constraint_lines(constraint, writer, depth + 2)
        yield f"{indent} </fsConstraints>\n"
    yield f"{indent}</fsDecl>\n"


def _feature_lines(feature: FeatureDeclaration, writer: ValueWriter, depth: int) -> Iterator[str]:
    indent = " " * depth
    attributes = attribute("name", escape_name(feature.name))
    attributes += "" if feature.optional else ' optional="false"'
    yield f"{indent}<fDecl{attributes}{writer.notes.attributes('fDecl', feature.notes)}>\n"
    if feature.description is not None:
        yield f"{indent} <fDescr>{text(feature.description)}</fDescr>\n"
    yield _wrap("vRange", writer.value(feature.range, depth + 2), depth + 1)
    if feature.defaults:
        yield _wrap("vDefault", _defaults(feature.defaults, writer, depth + 2), depth + 1)
    yield f"{indent}</fDecl>\n"


def _defaults(defaults: list[DefaultRule], writer: ValueWriter, depth: int) -> str:
    if len(defaults) == 1 and defaults[0].condition is None:
        return writer.value(defaults[0].value, depth)
    # Plain and conditional defaults can't be mixed, but an empty condition always holds.
    indent = " " * depth
    return "".join(
        f"{indent}<if{writer.notes.attributes('if', default.notes)}>\n"
        f"{writer.structure(default.condition or Unspecified(), depth + 1)}"
        f"{indent} <then/>\n{writer.value(default.value, depth + 1)}{indent}</if>\n"
        for default in defaults
    )


def _constraint_lines(constraint: Constraint, writer: ValueWriter, depth: int) -> Iterator[str]:
    indent = " " * depth
    tag, separator = ("bicond", "iff") if constraint.is_biconditional else ("cond", "then")
    yield f"{indent}<{tag}{writer.notes.attributes(tag, constraint.notes)}>\n"
    yield writer.structure(constraint.antecedent, depth + 1)
    yield f"{indent} <{separator}/>\n"
    yield writer.structure(constraint.consequent, depth + 1)
    yield f"{indent}</{tag}>\n"


def _wrap(tag: str, lines: str, depth: int) -> str:
    indent = " " * depth
    if lines.count("\n") == 1:
        return f"{indent}<{tag}>{lines.strip()}</{tag}>\n"
    return f"{indent}<{tag}>\n{lines}{indent}</{tag}>\n"
