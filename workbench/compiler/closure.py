"""Glb closure: embed a partial order of types in one where every meet is unique.

A type is coded as the set of its subtypes. Where two codes intersect in a set that
is no type's code, that set becomes a synthetic type.
"""

from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import count

from workbench.errors import LimitError
from workbench.limits import GLB_TYPES
from workbench.model.hierarchy import Hierarchy, bits

Parents = Mapping[str, Sequence[str]]


def find_cycles(parents: Parents) -> list[list[str]]:
    """Cycles such as `[a, b, a]`, each name followed by a parent, until none is left."""
    graph = {name: list(above) for name, above in parents.items()}
    cycles = []
    while True:
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            cycle: list[str] = error.args[1][::-1]
            cycles.append(cycle)
            graph[cycle[0]].remove(cycle[1])
        else:
            return cycles


def close_hierarchy(parents: Parents, top: str) -> Hierarchy:
    """Close an acyclic order. A type without parents is put directly under `top`."""
    order = list(TopologicalSorter({top: (), **parents}).static_order())
    order.sort(key=lambda name: name != top)
    above = {name: list(dict.fromkeys(parents.get(name) or [top])) for name in order[1:]}
    above[top] = []

    # Plain subtrees can't take part in a meet, and may be huge.
    tangled = {top}
    for name in reversed(order):
        if name in tangled or len(above[name]) > 1:
            tangled.update(above[name], [name])
    names = [name for name in order if name in tangled]
    numbers = {name: number for number, name in enumerate(names)}
    core = Hierarchy(names, [tuple(numbers[parent] for parent in above[name]) for name in names])

    closed = _with_meets(core, _unused_names(above))
    numbers = {name: number for number, name in enumerate(closed.names)}
    for name in order:
        if name not in tangled:
            numbers[name] = len(closed.names)
            closed.names.append(name)
            closed.parent_numbers.append((numbers[above[name][0]],))
    return closed


def ancestor_codes(hierarchy: Hierarchy) -> list[int]:
    """For each type, its proper supertypes as bits."""
    ancestors: list[int] = []
    for parents in hierarchy.parent_numbers:
        code = 0
        for parent in parents:
            code |= ancestors[parent] | 1 << parent
        ancestors.append(code)
    return ancestors


def partner_codes(hierarchy: Hierarchy, ancestors: Sequence[int]) -> list[int]:
    """For each type, as bits, those that share a subtype with it but are not above or below it."""
    overlapping = list(ancestors)
    for number in reversed(range(len(ancestors))):
        for parent in hierarchy.parent_numbers[number]:
            overlapping[parent] |= overlapping[number]
    return [
        code & ~(ancestors[number] | hierarchy.code(number)) if code != ancestors[number] else 0
        for number, code in enumerate(overlapping)
    ]


def _unused_names(taken: Mapping[str, object]) -> Iterator[str]:
    return (name for index in count(1) if (name := f"glbtype{index}") not in taken)


def _missing_meets(core: Hierarchy, codes: list[int]) -> dict[int, int]:
    """From the code of each missing meet to the written types above it, as bits."""
    ancestors = ancestor_codes(core)
    partners = [list(bits(code)) for code in partner_codes(core, ancestors)]
    known = set(codes)
    meets: dict[int, int] = {}
    pending = [(codes[n], ancestors[n] | 1 << n, partners[n]) for n in range(len(codes))]
    for code, above, others in pending:
        for other in others:
            meet = code & codes[other]
            if meet in known:
                continue
            known.add(meet)
            meet_above, meet_partners = above | ancestors[other] | 1 << other, []
            for candidate in sorted({*others, *partners[other]}):
                common = meet & codes[candidate]
                if common == meet:
                    meet_above |= 1 << candidate
                elif common and common != codes[candidate]:
                    meet_partners.append(candidate)
            meets[meet] = meet_above
            pending.append((meet, meet_above, meet_partners))
        if len(meets) > GLB_TYPES.value:
            raise LimitError(GLB_TYPES.refusal("the type hierarchy needs more than {} glb types"))
    return meets


def _with_meets(core: Hierarchy, fresh_names: Iterator[str]) -> Hierarchy:
    written = len(core.names)
    codes = [core.code(number) for number in range(written)]
    meets = _missing_meets(core, codes)
    supertypes = [list(parents) for parents in core.parent_numbers]
    synthetic_above: list[list[int]] = [[] for _ in codes]
    for meet in sorted(meets, key=int.bit_count, reverse=True):
        number = len(codes)
        first = _lowest(meet)
        larger = [other for other in synthetic_above[first] if meet & codes[other] == meet]
        supertypes.append([*bits(meets[meet]), *larger])
        codes.append(meet)
        for member in bits(meet):
            synthetic_above[member].append(number)
    for member, meets_above in enumerate(synthetic_above):
        supertypes[member] += meets_above

    names = core.names + [next(fresh_names) for _ in meets]
    order = sorted(range(len(codes)), key=lambda number: -codes[number].bit_count())
    renumbered = {old: new for new, old in enumerate(order)}
    return Hierarchy(
        [names[old] for old in order],
        _direct_parents([[renumbered[above] for above in supertypes[old]] for old in order]),
        frozenset(renumbered[old] for old in range(written, len(codes))),
    )


def _direct_parents(supertypes: list[list[int]]) -> list[tuple[int, ...]]:
    """The transitive reduction of an order whose numbering is topological."""
    ancestors: list[int] = []
    direct = []
    for candidates in supertypes:
        reached, parents = 0, []
        for candidate in sorted(candidates, reverse=True):
            if not reached >> candidate & 1:
                parents.append(candidate)
                reached |= ancestors[candidate] | 1 << candidate
        ancestors.append(reached)
        direct.append(tuple(reversed(parents)))
    return direct


def _lowest(code: int) -> int:
    return (code & -code).bit_length() - 1
