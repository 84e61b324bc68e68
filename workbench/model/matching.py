"""Ways to pair the members of two collections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Literal

Pairing = Literal["any", "onto", "distinct", "in order"]
"""What is asked of the partners: nothing, that they cover all, differ, or keep their order."""

PART_PAIRINGS: dict[str, Pairing] = {"set": "any", "bag": "distinct", "list": "in order"}
"""How the members of a subset, a sub-bag and a subsequence find their partners."""

Candidates = Sequence[Sequence[int]]
"""For each member of one collection, the positions of its possible partners in the other."""


def first_assignment(candidates: Candidates, size: int, pairing: Pairing) -> list[int] | None:
    """A partner for each member, among `size` in all, found in polynomial time."""
    if not all(candidates):
        return None
    if pairing == "in order":
        return _earliest(candidates)
    matched = {} if pairing == "any" else _largest_matching(candidates)
    if len(matched) < {"any": 0, "onto": size, "distinct": len(candidates)}[pairing]:
        return None
    return [matched.get(member, partners[0]) for member, partners in enumerate(candidates)]


def assignments(candidates: Candidates, size: int, pairing: Pairing) -> Iterator[list[int] | None]:
    """Every assignment, and None for each try that is not one, so that a caller can give up."""
    first = first_assignment(candidates, size, pairing)
    if first is None:
        return
    yield first
    for partners in map(list, product(*candidates)):
        yield partners if partners != first and _is_fit(partners, size, pairing) else None


def _is_fit(partners: list[int], size: int, pairing: Pairing) -> bool:
    if pairing == "in order":
        return all(earlier < later for earlier, later in pairwise(partners))
    return len(set(partners)) >= {"any": 0, "onto": size, "distinct": len(partners)}[pairing]


def _earliest(candidates: Candidates) -> list[int] | None:
    chosen = [-1]
    for partners in candidates:
        partner = next((partner for partner in partners if partner > chosen[-1]), None)
        if partner is None:
            return None
        chosen.append(partner)
    return chosen[1:]


def _largest_matching(candidates: Candidates) -> dict[int, int]:
    """By augmenting paths, each found breadth first."""
    partner_of: dict[int, int] = {}
    member_of: dict[int, int] = {}
    for start in range(len(candidates)):
        reached_from: dict[int, int] = {}
        queue = [start]
        free = None
        for member in queue:
            new = [partner for partner in candidates[member] if partner not in reached_from]
            reached_from.update(dict.fromkeys(new, member))
            free = next((partner for partner in new if partner not in member_of), None)
            if free is not None:
                break
            queue += [member_of[partner] for partner in new]
        while free is not None:
            member = reached_from[free]
            given_up = partner_of.get(member)
            partner_of[member], member_of[free] = free, member
            free = given_up
    return partner_of
