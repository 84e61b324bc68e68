"""The requests to Prolog behind `why` and the other debugging calls."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from workbench.compiler.lexicon import Hypothesis
from workbench.compiler.origins import Atom, Use
from workbench.engine.bridge import PrologSignal
from workbench.engine.limits import Limits, limit_error
from workbench.engine.parser import Parser
from workbench.engine.store import decode_graph, encode_description
from workbench.model.grammar import Description, FeaturePath
from workbench.model.parses import Derivation
from workbench.model.values import Structure, Value

CYCLE = -1


class Mismatch(NamedTuple):
    """A clash whose values are not traced yet. Nothing is `wanted` where it is a cycle."""

    daughter: int
    path: FeaturePath
    wanted: Atom | None
    found: Atom


class ForgivenParse(NamedTuple):
    """A parse under its root condition, and the steps of it that clash."""

    cost: float
    derivation: Derivation
    forgiven: list[tuple[Derivation, Mismatch]]


class Search(NamedTuple):
    parses: list[ForgivenParse]
    stuck: list[tuple[Derivation, list[str]]]
    """Stems where no word came about, each with the affix rules that it still needs."""
    is_exhaustive: bool


class Replay(NamedTuple):
    """A derivation as one graph, with a use and the clashes for each step, top down."""

    uses: list[Use]
    mismatches: list[list[Mismatch]]
    clashing: list[tuple[Value, Value]]


def search_near_misses(
    parser: Parser,
    forms: Sequence[str],
    hypotheses: Iterable[Hypothesis],
    limits: Limits,
    seconds: float,
) -> Search:
    parses, stuck, is_complete = parser.run(
        "near_misses", "near_misses", len(forms), hypotheses, limits, float(seconds)
    )
    return Search(
        [ForgivenParse(cost, *_tree(parser, rows, forms, 0)) for cost, rows in parses],
        [(_tree(parser, rows, forms, start)[0], affixes) for start, affixes, rows in stuck],
        bool(is_complete),
    )


def replay(parser: Parser, derivation: Derivation, forms: Sequence[str]) -> Replay:
    """The top of `derivation` may be a root condition, and any of its steps may fail."""
    nodes = list(derivation.walk())
    steps = [(_kind(parser, node), node.name) for node in nodes]
    graph, clashes = _call(parser, "replay", steps, parser.drawing())
    values = iter(decode_graph(graph, parser.compiled.hierarchy))
    uses = [
        Use(node.name, " ".join(forms[node.start : node.end]), next(values), next(values))
        for node in nodes
    ]
    mismatches = [[_mismatch(parser, row) for row in rows] for rows in clashes]
    return Replay(uses, mismatches, list(zip(values, values, strict=True)))


def step_mismatches(parser: Parser, steps: Sequence[Derivation]) -> list[list[Mismatch]]:
    """The clashes of the topmost rule of each derivation; all below it must hold."""
    encoded = [
        (parser.compiled.rule_numbers[name], list(map(parser.encode_derivation, daughters)))
        for name, _, _, daughters, _ in steps
    ]
    outcomes = _call(parser, "step_clashes", encoded)
    return [[_mismatch(parser, row) for row in rows] for rows in outcomes]


def unify_descriptions(
    parser: Parser, descriptions: Sequence[Description]
) -> tuple[Structure | None, list[Mismatch]]:
    """The unifier or the clashes; with neither, a description uses an inconsistent type."""
    encoded = [encode_description(each, parser.compiled.hierarchy) for each in descriptions]
    outcome, data = _call(parser, "unify_descriptions", encoded, parser.drawing())
    if outcome == "unified":
        return parser.decode_structures(data)[0], []
    return None, [_mismatch(parser, row) for row in data]


def holds(parser: Parser, derivation: Derivation) -> bool:
    return bool(_call(parser, "derivation_holds", parser.encode_derivation(derivation)))


def rule_arity(parser: Parser, rule: str) -> int:
    return int(_call(parser, "rule_arity", parser.compiled.rule_numbers[rule]))


def timed_unifications(
    parser: Parser, length: int, hypotheses: Iterable[Hypothesis], limits: Limits
) -> Iterator[tuple[str, bool, float]]:
    """For each unification that parsing makes: its rule, whether it failed, and its seconds."""
    for rule, failed, seconds in parser.run("inspection", "rule_costs", length, hypotheses, limits):
        yield rule, bool(failed), seconds


def _call(parser: Parser, predicate: str, *arguments: object) -> Any:
    try:
        return parser.store.call("inspection", predicate, *arguments)
    except PrologSignal as signal:
        raise limit_error(signal.kind, "", Limits()) from None


def _kind(parser: Parser, node: Derivation) -> str:
    if node.words:
        return "entry"
    return "rule" if node.name in parser.compiled.rule_numbers else "root"


def _mismatch(parser: Parser, row: Sequence[Any]) -> Mismatch:
    def atom(encoded: int | str) -> Atom:
        if isinstance(encoded, str):
            return Atom(encoded, is_string=True)
        return Atom(parser.compiled.hierarchy.names[encoded])

    daughter, path, wanted, found = row
    return Mismatch(daughter, tuple(path), None if wanted == CYCLE else atom(wanted), atom(found))


def _tree(
    parser: Parser, rows: Sequence[Sequence[Any]], forms: Sequence[str], start: int
) -> tuple[Derivation, list[tuple[Derivation, Mismatch]]]:
    """Reads tree_rows//1 from the last row back, so that daughters come before mothers."""
    position = start + sum(width for kind, _, width, *_ in rows if kind == "entry")
    built: list[Derivation] = []
    forgiven = []
    for kind, name, number, *clashes in reversed(rows):
        if kind == "entry":
            end, position = position, position - number
            built.append(Derivation(name, position, end, words=tuple(forms[position:end])))
            continue
        daughters = tuple(built.pop() for _ in range(number))
        end = daughters[-1].end if daughters else position
        built.append(Derivation(name, position, end, daughters))
        forgiven += [(built[-1], _mismatch(parser, clash)) for clash in clashes]
    return built[0], sorted(forgiven, key=lambda pair: (pair[0].end, -pair[0].start))
