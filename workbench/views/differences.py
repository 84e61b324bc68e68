"""Two readings or two structures, by what sets them apart."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from workbench.model.differences import (
    Coreference,
    Mismatch,
    constituents_only_in,
    structure_differences,
)
from workbench.model.grammar import FeaturePath
from workbench.model.one_line import one_line
from workbench.model.parses import Tree
from workbench.model.values import Structure, Value
from workbench.views.branches import caption, words_under
from workbench.views.style import Style
from workbench.views.terminal import fill, paint, printable, text_of

Names = tuple[str, str]


def draw_tree_differences(first: Tree, second: Tree, names: Names, style: Style) -> str:
    lines = []
    for name, tree, other in ((names[0], first, second), (names[1], second, first)):
        own = constituents_only_in(tree, other)
        lines += [paint(f"Only in {name}:", "heading", style.color)] if own else []
        for node in own:
            label, rule, _ = caption(node)
            parts = [f"[{words_under(part)}]" for part in node.daughters or [node]]
            words = [paint(label, "label", style.color), paint(rule, "quiet", style.color)]
            lines += fill(
                [*filter(None, words), *" ".join(parts).split()], style.width, "  ", "    "
            )
    return text_of(lines)


def draw_semantic_differences(first: str, second: str, names: Names, style: Style) -> str:
    """Of two SimpleMRSs, the predicates, arguments and properties that only one has."""
    one, other = _dependencies(first), _dependencies(second)
    lines = []
    for name, own in zip(names, (one - other, other - one), strict=True):
        lines += [paint(f"Only in the MRS of {name}:", "heading", style.color)] if own else []
        for predicate, *link in own:
            words = [paint(printable(predicate), "type", style.color), *map(printable, link)]
            lines += fill(words, style.width, "  ", "    ")
    return text_of(lines)


def _dependencies(simple_mrs: str) -> Counter[tuple[str, ...]]:
    """Variables are numbered arbitrarily, so each is named by the predicates that it belongs to."""
    from delphin.codecs import simplemrs

    mrs = simplemrs.decode(simple_mrs)
    owners: dict[str, list[str]] = {}
    for relation in sorted(mrs.rels, key=lambda each: each.predicate):
        for variable in [relation.label] + [relation.iv] * (not relation.is_quantifier()):
            owners.setdefault(variable, []).append(relation.predicate)
    owners |= {each.hi: owners.get(each.lo, []) for each in mrs.hcons}
    found: Counter[tuple[str, ...]] = Counter()
    for relation in mrs.rels:
        found[(relation.predicate,)] += 1
        for role, value in relation.args.items():
            if role == "ARG0" and not relation.is_quantifier():
                found.update((relation.predicate, *pair) for pair in mrs.properties(value).items())
            elif role == "CARG" or owners.get(value):
                found[relation.predicate, role, "+".join(owners.get(value, [value]))] += 1
    return found


def draw_structure_differences(
    first: Value, second: Value, names: Names, style: Style, most: int = 1000
) -> str:
    found = list(islice(structure_differences(first, second), most + 1))
    if not found:
        return "The structures are equal.\n"
    lines = [paint(f"{names[0]} ≠ {names[1]} at:", "heading", style.color)]
    for difference in found[:most]:
        lines += fill(_describe(difference, names, style), style.width, "  ", "      ")
    return text_of([*lines, "  …"] if len(found) > most else lines)


def _describe(difference: Mismatch | Coreference, names: Names, style: Style) -> list[str]:
    if isinstance(difference, Coreference):
        where = paint(f"(only in {names[not difference.is_in_first]})", "quiet", style.color)
        return [_path(difference.path), "=", _path(difference.other_path), where]
    path, first, second = difference
    return [_path(path), f" {_value(first, style)} ≠ {_value(second, style)}"]


def _path(path: FeaturePath) -> str:
    return printable(".".join(path)) or "(the whole)"


def _value(value: Value | None, style: Style) -> str:
    if value is None:
        return paint("(nothing)", "quiet", style.color)
    name = style.type_name(value.type) if isinstance(value, Structure) and value.type else ""
    return paint(printable(name or one_line(value, 40)), "type", style.color)
