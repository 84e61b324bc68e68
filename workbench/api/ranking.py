"""Picks, from the parses that a forgiven clash allows, those that were likeliest meant."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import inf
from operator import itemgetter

from workbench.api.attempts import Reporter
from workbench.engine.inspection import ForgivenParse
from workbench.model.explanations import NearMiss

NEAR_MISSES = 3

# These add to the costs of the clashes themselves, which prolog/explaining/failed_steps.pl sets.
COST_PER_NODE = 0.15
COST_PER_PIECE = 0.7
COST_OF_A_RULES_VALUE = 1.5
COST_PER_RETELLING = 2
FAR_BEHIND = 5

# Tracing takes time, and many candidates turn out to have the same cause.
CLASHES_PER_NEAR_MISS = 4
VARIANTS_PER_CLASH = 3


def best_near_misses(
    reporter: Reporter, parses: Sequence[ForgivenParse], count: int | None
) -> tuple[NearMiss, ...]:
    """The best `count`, each with a cause of its own; with None, only the plausible few."""
    margin, count = (FAR_BEHIND, NEAR_MISSES) if count is None else (inf, count)
    scored = []
    for parse in _candidates(parses, count):
        attempts = tuple(reporter.attempt(step, mismatch) for step, mismatch in parse.forgiven)
        miss = NearMiss(attempts, parse.derivation.daughters[0])
        scored.append((_implausibility(parse) + _cost_of_origins(miss), miss))
    best: list[NearMiss] = []
    for miss in _ranked(scored, margin):
        if not any(_causes(known) <= _causes(miss) for known in best):
            best.append(miss)
    return tuple(best[:count])


def _ranked(scored: list[tuple[float, NearMiss]], margin: float) -> list[NearMiss]:
    """Best first, but other complaints before further versions of the same one."""
    scored = sorted(scored, key=itemgetter(0))
    scored = [pair for pair in scored if _has_one_culprit(pair[1])] or scored[:1]
    told: Counter[object] = Counter()
    varied = []
    for score, miss in scored:
        (clash,) = miss.attempts[0].clashes
        complaint = (clash.path[-1:], clash.wanted.text)
        if score <= scored[0][0] + margin:
            varied.append((score + COST_PER_RETELLING * told[complaint], miss))
        told[complaint] += 1
    return [miss for _, miss in sorted(varied, key=itemgetter(0))]


def _candidates(parses: Sequence[ForgivenParse], count: int) -> list[ForgivenParse]:
    """A parse for each clash. For the best clashes, also those that other definitions lead to."""
    by_clash: dict[object, dict[object, ForgivenParse]] = {}
    for parse in sorted(parses, key=_implausibility):
        clashes = frozenset((m.path[-1:], m.wanted, m.found) for _, m in parse.forgiven)
        names = frozenset(node.name for step, _ in parse.forgiven for node in step.walk())
        rules = frozenset(step.name for step, _ in parse.forgiven)
        by_clash.setdefault(clashes, {}).setdefault((rules, names), parse)
    return [
        parse
        for place, variants in enumerate(list(by_clash.values())[: count * CLASHES_PER_NEAR_MISS])
        for parse in list(variants.values())[: VARIANTS_PER_CLASH if place <= count else 1]
    ]


def _cost_of_origins(miss: NearMiss) -> float:
    """Words that disagree say more than a phrasal rule that was not meant for them."""
    (clash,) = miss.attempts[0].clashes
    rule = miss.attempts[0].rule
    is_own_demand = {origin.instance for origin in clash.wanted.origins} == {rule}
    return COST_OF_A_RULES_VALUE * (is_own_demand and rule.role == "rule")


def _has_one_culprit(miss: NearMiss) -> bool:
    blamed = [
        {origin.definition for origin in (*clash.wanted.origins, *clash.found.origins)}
        for attempt in miss.attempts
        for clash in attempt.clashes
    ]
    return len(blamed) == 1 or bool(set.intersection(*blamed))


def _implausibility(parse: ForgivenParse) -> float:
    """The less of what the parser did build has to be taken apart, the better."""
    forgiven = {id(step) for step, _ in parse.forgiven}
    nodes = list(parse.derivation.walk())
    pieces = 0
    for node in reversed(nodes):
        sound = [each for each in node.daughters if id(each) not in forgiven]
        if id(node) in forgiven or len(sound) < len(node.daughters):
            forgiven.add(id(node))
            pieces += len(sound)
    return parse.cost + COST_PER_PIECE * pieces + COST_PER_NODE * len(nodes)


def _causes(miss: NearMiss) -> set[object]:
    """Two clashes tell the same story if the same definitions disagree on the same values."""
    return {
        frozenset(
            (value.origins[0].definition, value.origins[0].path) if value.origins else value.text
            for value in (clash.wanted, clash.found)
        )
        for attempt in miss.attempts
        for clash in attempt.clashes
    }
