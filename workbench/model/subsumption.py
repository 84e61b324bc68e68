"""Subsumption and equality, over every kind of value.

One value subsumes another if its nodes can be mapped onto the other's so that each says no
more than its image, and a shared node has one image. Structures and lists leave no choice in
that; alternations, sets and bags do, and are tried by backtracking after all the rest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count, product

from workbench.errors import LimitError
from workbench.limits import SUBSUMPTION_STEPS
from workbench.model import scalars
from workbench.model.exclusion import Exclusion, Pair
from workbench.model.hierarchy import Hierarchy
from workbench.model.knowledge import Knowledge
from workbench.model.matching import PART_PAIRINGS, Pairing, assignments
from workbench.model.normalization import normalize
from workbench.model.recursion import Recursive, run
from workbench.model.sharing import Sharing
from workbench.model.values import (
    Absent,
    Alternation,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    String,
    Structure,
    Unspecified,
    Value,
)

STRING_TYPE = "string"
"""Where a hierarchy has this type, it subsumes every string."""

Ways = Iterable[list[Pair]]
"""Alternative lists of pairs, in each of which the first value must subsume the second."""


def subsumes(general: Value, specific: Value, hierarchy: Hierarchy | None = None) -> bool:
    """Whether `specific` says all that `general` does. Without a hierarchy, types are unrelated."""
    general, specific = normalize(general), normalize(specific)
    proof = _Proof(hierarchy, Sharing(general, specific), count())
    return run(proof.prove([(general, specific)]))


def equal(one: Value, other: Value, hierarchy: Hierarchy | None = None) -> bool:
    """Whether each value subsumes the other."""
    return subsumes(one, other, hierarchy) and subsumes(other, one, hierarchy)


@dataclass
class _Proof:
    hierarchy: Hierarchy | None
    sharing: Sharing
    steps: Iterator[int]
    is_negated: bool = False
    """Whether the general value lies inside a negation, so that the nodes outside are fixed."""
    images: dict[Value, Value] = field(default_factory=dict)
    """In the order they were found, so that backtracking removes the last ones."""
    cases: dict[Value, Value] = field(default_factory=dict)
    """The option that is being considered, for some alternations in the specific value."""
    obstacles: list[Value] = field(default_factory=list)
    """The alternations and short ranges in the specific value at which an attempt has failed."""

    def prove(self, pairs: list[Pair], later: tuple[Pair, ...] = ()) -> Recursive[bool]:
        """Whether all pairs hold, and then the choices that were put off until later."""
        choices = []
        while pairs:
            general, specific = pairs.pop()
            known = self._knowledge(specific)
            if not isinstance(general, Absent) and (image := self._image(general)) is not None:
                if not known.is_also(self._knowledge(image)):
                    return False
                continue
            if general in self.sharing.shared:
                self.images[general] = specific
            if self._leaves_choice(general, known):
                choices.append((general, specific))
            elif (implied := self._only_way(general, known)) is not None:
                pairs += implied
            else:
                self.obstacles += filter(_options, known.facets)
                return False
        for general, specific in choices:
            if general in self.sharing.entangled:
                later = ((general, specific), *later)
            elif not (yield self._decide(general, specific, ())):
                return False
        return bool((yield self._decide(*later[0], later[1:]))) if later else True

    def _knowledge(self, specific: Value) -> Knowledge:
        return Knowledge(specific, self.cases, self.sharing.shared)

    def _image(self, general: Value) -> Value | None:
        is_fixed = (
            self.is_negated and general in self.sharing.shared and general in self.sharing.asserted
        )
        return self.images.get(general, general if is_fixed else None)

    def _is_scalar(self, value: Value) -> bool:
        return scalars.is_scalar(value, self.sharing.shared)

    def _leaves_choice(self, general: Value, known: Knowledge) -> bool:
        if isinstance(general, Conjunction) and not self._is_scalar(general):
            return False
        if known.alternations and not all(map(self._is_scalar, known.alternations)):
            return True
        return not (isinstance(general, Structure) or self._is_scalar(general)) and not (
            isinstance(general, Collection)
            and general.organization == "list"
            and len(known.facets) == 1
        )

    def _only_way(self, general: Value, known: Knowledge) -> list[Pair] | None:
        if self._is_scalar(general):
            return [] if scalars.includes(general, known.scalar()) else None
        match general:
            case Conjunction():
                return [(conjunct, known.value) for conjunct in general.conjuncts]
            case Structure() if self._has_type(general, known):
                return [(value, known.feature(name)) for name, value in general.features.items()]
            case Collection():
                return next(_positionwise(general, known), None)
        return None

    def _has_type(self, general: Structure, known: Knowledge) -> bool:
        hierarchy, name = self.hierarchy, general.type
        types = [facet.type for facet in known.facets if isinstance(facet, Structure)]
        if name is None or (hierarchy and name == hierarchy.top):
            return bool(types) or not general.features
        if hierarchy is None:
            return name in types
        if isinstance(known.value, String) and STRING_TYPE in hierarchy:
            types.append(STRING_TYPE)
        return any(hierarchy.subsumes(name, other) for other in types if other is not None)

    def _decide(self, general: Value, specific: Value, later: tuple[Pair, ...]) -> Recursive[bool]:
        """Try each way in which a pair may hold, and else go through the specific value's cases."""
        known = self._knowledge(specific)
        images = len(self.images)
        obstacles: list[list[Value]] = []
        is_alternation = isinstance(general, Alternation)
        if not (is_alternation and len(known.alternations) == 1):
            for pairs in (yield self._ways(general, known)):
                self._count_step()
                earlier = len(self.obstacles)
                if (yield self.prove(pairs, later)):
                    return True
                self._forget_images(images)
                if is_alternation and len(self.obstacles) > earlier:
                    obstacles.append(self.obstacles[earlier:])
        alternation: Value | None = known.alternation_about(general)
        if alternation is None and len(obstacles) > 1:  # several options may share the cases
            alternation = next((a for a in chain(*obstacles) if a not in self.cases), None)
        if alternation is None:
            return False
        for option in _options(alternation):
            self._count_step()
            self.cases[alternation] = option
            holds = yield self._decide(general, specific, later)
            del self.cases[alternation]
            self._forget_images(images)
            if not holds:
                self.obstacles.append(alternation)
                return False
        return True

    def _count_step(self) -> None:
        if next(self.steps) > SUBSUMPTION_STEPS.value:
            cause = "subsumption is undecided after trying {} choices"
            raise LimitError(SUBSUMPTION_STEPS.refusal(cause))

    def _forget_images(self, keep: int) -> None:
        while len(self.images) > keep:
            self.images.popitem()

    def _ways(self, general: Value, known: Knowledge) -> Recursive[Ways]:
        ways: Ways
        match general:
            case Alternation() if not self._is_scalar(general):
                ways = [[(option, known.value)] for option in self._grouped_options(general)]
            case Negation(negated=Alternation() as negated) if not self._is_scalar(general):
                ways = [[(Negation(option), known.value) for option in negated.options]]
            case Negation() if not self._is_scalar(general):
                ways = [[]] if (yield self._is_ruled_out(general.negated, known)) else []
            case Default():
                ways = [[] for facet in known.facets if isinstance(facet, Default)]
            case Merge():
                ways = self._merge_ways(general, known)
            case Collection(organization="list"):
                ways = _positionwise(general, known)
            case Collection():
                pairing: Pairing = "onto" if general.organization == "set" else "distinct"
                ways = yield self._member_ways(general, known.collections(general), pairing)
            case Comparison(relation="exactly", reference=Structure() as reference):
                ways = [[(reference, known.value)]] if known.has_only(reference.features) else []
            case Comparison(relation="contains", reference=Collection() as part):
                wholes = known.containers(part)
                ways = yield self._member_ways(part, wholes, PART_PAIRINGS[part.organization])
            case _:
                way = self._only_way(general, known)
                ways = [] if way is None else [way]
        return ways

    def _grouped_options(self, alternation: Alternation) -> list[Value]:
        """The scalars count as one option, because together they may cover a range."""
        together: list[Value] = []
        apart: list[Value] = []
        for option in alternation.options:
            is_own_scalar = option not in self.sharing.shared and self._is_scalar(option)
            (together if is_own_scalar else apart).append(option)
        return [Alternation(together), *apart] if together else apart

    def _is_ruled_out(self, negated: Value, known: Knowledge) -> Recursive[bool]:
        if scalars.admits(known.scalar(), scalars.ABSENT):
            return False
        originals = {image: original for original, image in self.images.items()}

        def inside_negation(general: Value, specific: Value) -> Recursive[bool]:
            proof = replace(self, is_negated=True, images=dict(originals), obstacles=[])
            return proof.prove([(general, specific)])

        for facet in known.facets:
            if isinstance(facet, Negation) and (yield inside_negation(facet.negated, negated)):
                return True
        exclusion = Exclusion(
            self.hierarchy, self.sharing.shared, self.images, inside_negation, self._count_step
        )
        return bool((yield exclusion.clash(negated, Conjunction(known.facets))))

    def _member_ways(
        self, general: Collection, collections: list[Collection], pairing: Pairing
    ) -> Recursive[Ways]:
        tables = []
        for collection in collections:
            partners = collection.members
            if pairing == "onto":  # equal constants are one member, even if both have labels
                repeats = len(partners) - len({scalars.constant(p) or p for p in partners})
            else:
                repeats = 0
            candidates = yield self._candidates(general.members, partners)
            tables.append((partners, assignments(candidates, len(partners) - repeats, pairing)))
        return self._assigned_pairs(general, tables)

    def _assigned_pairs(
        self, general: Collection, tables: list[tuple[list[Value], Iterator[list[int] | None]]]
    ) -> Ways:
        # Without sharing, each member has already been seen to subsume its candidates.
        is_settled = general not in self.sharing.entangled
        for partners, found in tables:
            for positions in found:
                self._count_step()
                if positions is not None:
                    pairs = zip(general.members, (partners[p] for p in positions), strict=True)
                    yield [] if is_settled and len(partners) > 1 else list(pairs)

    def _candidates(
        self, members: list[Value], partners: list[Value]
    ) -> Recursive[list[list[int]]]:
        """For each member, the positions of the partners that it subsumes when taken alone."""
        if len(partners) == 1:
            return [[0] for _ in members]
        positions = defaultdict(list)
        for position, partner in enumerate(partners):
            positions[scalars.constant(partner)].append(position)
        images = len(self.images)
        candidates: list[list[int]] = []
        for member in members:
            single = scalars.constant(member)
            candidates.append([])
            worth_trying = positions[single] + positions[None] if single else range(len(partners))
            for position in sorted(worth_trying):
                self._count_step()
                if (yield self.prove([(member, partners[position])])):
                    candidates[-1].append(position)
                self._forget_images(images)
        return candidates

    def _merge_ways(self, merge: Merge, known: Knowledge) -> Ways:
        for facet in known.facets:
            if not isinstance(facet, Merge | Collection):
                continue
            if facet.organization != merge.organization:
                continue
            if isinstance(facet, Collection):
                yield from self._spelled_out_ways(merge, facet)
            elif len(facet.operands) == len(merge.operands):
                yield list(zip(merge.operands, facet.operands, strict=True))

    def _spelled_out_ways(self, merge: Merge, specific: Collection) -> Ways:
        """Compare a collection with each one that the merge may turn out to be."""
        readings = [self._readings(operand, len(specific.members)) for operand in merge.operands]
        for reading in product(*readings):
            general = Collection(merge.organization, [m for members, _ in reading for m in members])
            self.sharing.entangled.add(general)
            yield [(general, specific), *(pair for _, pairs in reading for pair in pairs)]

    def _readings(self, operand: Value, most: int) -> list[tuple[list[Value], list[Pair]]]:
        """The members that an operand may contribute, each time with what must then hold."""
        if (image := self._image(operand)) is not None:
            facets = self._knowledge(image).facets
            members = next((f.members for f in facets if isinstance(f, Collection)), [image])
            stand_ins: list[Value] = [Unspecified() for _ in members]
            self.sharing.shared.update(stand_ins)
            return [(stand_ins, list(zip(stand_ins, members, strict=True)))]
        if scalars.is_unspecified(operand):
            return [([Unspecified() for _ in range(size)], []) for size in range(most + 1)]
        options = operand.options if isinstance(operand, Alternation) else [operand]
        return [(o.members if isinstance(o, Collection) else [o], []) for o in options]


def _options(value: Value) -> list[Value]:
    return value.options if isinstance(value, Alternation) else scalars.few_integers(value)


def _positionwise(general: Collection, known: Knowledge) -> Iterator[list[Pair]]:
    for collection in known.collections(general):
        yield list(zip(general.members, collection.members, strict=True))
