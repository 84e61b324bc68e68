"""Operations on feature structures, with or without a feature system declaration (FSD).

An operand is a value, a file that holds one structure, or `FILE#id`. The declarations in its
file apply, and so do those of `fsd`, which win. `locations` is as for `read_document`.
"""

from __future__ import annotations

from typing import NamedTuple

import workbench.api.notebook  # noqa: F401 (lets the results draw themselves)
from workbench.api.documents import (
    Declared,
    Locations,
    given_declarations,
    read_structure,
)
from workbench.compiler.declarations import Declarations, plain_types, usable_declarations
from workbench.engine.extension import extend
from workbench.engine.solver import Mode
from workbench.files import FilePath
from workbench.model import generalization, subsumption
from workbench.model.declarations import FeatureSystem
from workbench.model.normalization import is_plain, normalize
from workbench.model.values import Default, Value, nodes
from workbench.model.violations import UnificationError

Operand = Value | FilePath


def unify(
    one: Operand, other: Operand, *, fsd: Declared = None, locations: Locations = None
) -> Value:
    """The most general value that both subsume, and that meets the ranges and constraints.

    Raises `UnificationError`, which has the path and the two values of each clash.
    """
    first, second, declarations = _read(one, other, fsd, locations)
    return extend([first, second], declarations, "enforce")


def subsumes(
    general: Operand, specific: Operand, *, fsd: Declared = None, locations: Locations = None
) -> bool:
    """Whether all that `general` says follows from `specific` and the declarations."""
    return _subsumes(*_read(general, specific, fsd, locations))


def equal(
    one: Operand, other: Operand, *, fsd: Declared = None, locations: Locations = None
) -> bool:
    """Whether each subsumes the other."""
    first, second, declarations = _read(one, other, fsd, locations)
    return _subsumes(first, second, declarations) and _subsumes(second, first, declarations)


def generalize(
    one: Operand, other: Operand, *, fsd: Declared = None, locations: Locations = None
) -> Value:
    """What the two have in common: a value that subsumes both."""
    first, second, declarations = _read(one, other, fsd, locations)
    first, second = (
        value if is_plain(value) else _worked_out(value, declarations, "enforce")
        for value in (first, second)
    )
    common = generalization.generalize(first, second, declarations.hierarchy)
    return plain_types(common, declarations.hierarchy)


class _Operands(NamedTuple):
    first: Value
    second: Value
    declarations: Declarations


def _read(one: Operand, other: Operand, fsd: Declared, locations: Locations) -> _Operands:
    given = given_declarations(fsd, locations)
    system = FeatureSystem()
    values = []
    for operand in (one, other):
        if not isinstance(operand, Value):
            operand, own = read_structure(operand, fsd=given, locations=locations)
            system.types = own.types | system.types
        values.append(operand)
    system.types |= given.types if given else {}
    return _Operands(values[0], values[1], usable_declarations(system))


def _subsumes(general: Value, specific: Value, declarations: Declarations) -> bool:
    hierarchy = declarations.hierarchy
    # What a default is depends on the type, so the word alone proves nothing.
    names_default = bool(declarations.types) and any(isinstance(n, Default) for n in nodes(general))
    if not names_default and subsumption.subsumes(general, specific, hierarchy):
        return True
    if not declarations.types and is_plain(normalize(specific)):
        return False
    complete = _worked_out(specific, declarations, "complete")
    if names_default and complete is not specific:
        general = _worked_out(general, declarations, "enforce")
    return subsumption.subsumes(general, complete, hierarchy)


def _worked_out(value: Value, declarations: Declarations, mode: Mode) -> Value:
    """A value with all that follows from it, or as it stands if it is not valid."""
    try:
        return extend([value], declarations, mode)
    except UnificationError:
        return value
