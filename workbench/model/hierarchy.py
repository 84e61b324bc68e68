"""A type hierarchy in which any two types have at most one greatest lower bound."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from workbench.model.walks import reachable


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    digits = bin(mask)[:1:-1]
    position = digits.find("1")
    while position >= 0:
        yield position
        position = digits.find("1", position + 1)


@dataclass
class Hierarchy:
    """Types are numbered so that each follows its supertypes; number 0 is the top.

    `compiler.closure.close_hierarchy` makes one from any partial order.
    """

    names: list[str]
    parent_numbers: list[tuple[int, ...]]
    synthetic: frozenset[int] = frozenset()
    """The types that were added as greatest lower bounds."""

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    @cached_property
    def child_numbers(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.names]
        for number, parents in enumerate(self.parent_numbers):
            for parent in parents:
                children[parent].append(number)
        return children

    @cached_property
    def _inner_codes(self) -> dict[int, int]:
        # Leaves are left out: 50,000 of them would need 150 MB.
        codes: dict[int, int] = {}
        for number in reversed(range(len(self.names))):
            if children := self.child_numbers[number]:
                code = 1 << number
                for child in children:
                    code |= codes.get(child) or 1 << child
                codes[number] = code
        return codes

    def code(self, number: int) -> int:
        """The set of a type and all its subtypes, as bits."""
        return self._inner_codes.get(number) or 1 << number

    def __contains__(self, name: object) -> bool:
        return name in self.numbers

    @property
    def top(self) -> str:
        return self.names[0]

    def parents(self, name: str) -> list[str]:
        return [self.names[parent] for parent in self.parent_numbers[self.numbers[name]]]

    def children(self, name: str) -> list[str]:
        return [self.names[child] for child in self.child_numbers[self.numbers[name]]]

    def descendants(self, name: str) -> list[str]:
        """The type and all its subtypes, most general first."""
        return [self.names[number] for number in bits(self.code(self.numbers[name]))]

    def ancestors(self, name: str) -> list[str]:
        """The type and all its supertypes, most general first."""
        found = reachable([self.numbers[name]], self.parent_numbers.__getitem__)
        return [self.names[number] for number in sorted(found)]

    def subsumes(self, general: str, specific: str) -> bool:
        """Whether `general` is `specific` or a supertype. An unknown name subsumes only itself."""
        if general not in self.numbers or specific not in self.numbers:
            return general == specific
        return bool(self.code(self.numbers[general]) >> self.numbers[specific] & 1)

    def glb(self, one: str, other: str) -> str | None:
        """The most general common subtype, if there is one."""
        common = self.code(self.numbers[one]) & self.code(self.numbers[other])
        return self.names[(common & -common).bit_length() - 1] if common else None

    def lub(self, one: str, other: str) -> str:
        """The most specific common supertype."""
        return next(name for name in reversed(self.ancestors(one)) if self.subsumes(name, other))

    def is_synthetic(self, name: str) -> bool:
        return self.numbers.get(name) in self.synthetic

    def written_types(self, name: str) -> list[str]:
        """The type itself or, for a synthetic one, the nearest supertypes that were written."""
        if not self.is_synthetic(name):
            return [name]
        return self.most_specific([a for a in self.ancestors(name) if not self.is_synthetic(a)])

    def most_specific(self, names: Collection[str]) -> list[str]:
        """Those of some types that are above none of the others."""
        return [
            above
            for above in names
            if not any(other != above and self.subsumes(above, other) for other in names)
        ]

    def display_name(self, name: str) -> str:
        """What to call a type in front of a user: a synthetic one is `parent & parent`."""
        return " & ".join(self.written_types(name))
