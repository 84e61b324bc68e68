"""Random values of every kind, from a vocabulary small enough that they often unify."""

import random

from building import alt, bag, between, both, compared, fs, merge, no, set_of, value, whole

from workbench.model.values import Absent, Collection, String, Structure, Unspecified


def scalar(chance):
    low = chance.randint(0, 3)
    return chance.choice(
        [
            lambda: value(chance.choice("xy")),
            lambda: value(chance.choice("xyz")),
            lambda: value(chance.choice([True, False, 1, 2, 1.5])),
            lambda: String(chance.choice(["", "ab", "b"])),
            lambda: between(low, chance.choice([low + 2, None]), excludes_low=low == 1),
            lambda: whole(chance.choice([low, None]), low + 2),
            lambda: compared(chance.choice(["contains", "<", ">="]), chance.choice("ab")),
            lambda: alt("x", scalar(chance)),
            lambda: no(chance.choice(["x", "z", 2, between(1, 2), String("")])),
            Unspecified,
            Unspecified,
        ]
    )()


class _Maker:
    def __init__(self, chance, types):
        self.chance = chance
        self.types = types
        self.labelled = []

    def structure(self, depth, is_certain):
        chance = self.chance
        result = Structure(chance.choice([None, None, *self.types]))
        if is_certain:
            self.labelled.append(result)  # before its parts, so that they may lead back to it
        for name in chance.sample("abc", chance.choice([1, 1, 2, 3])):
            is_absent = chance.random() < 0.04
            result.features[name] = Absent() if is_absent else self.value(depth - 1, is_certain)
        return result

    def value(self, depth, is_certain):
        chance = self.chance
        if is_certain and self.labelled and chance.random() < 0.15:
            return chance.choice(self.labelled)
        if depth <= 0 or chance.random() < 0.35:
            result = scalar(chance)
            self.labelled += [result] if is_certain else []
            return result

        def some(make):
            return [make() for _ in range(chance.choice([1, 2, 2]))]

        def apart():
            return self.structure(depth - 1, False)

        def member():
            return chance.choice([apart, lambda: value(chance.choice("xy")), Unspecified])()

        return chance.choice(
            [
                *[lambda: self.structure(depth, is_certain)] * 6,
                lambda: alt(apart(), self.value(depth - 1, False)),
                lambda: alt(apart(), apart()),
                lambda: no(apart()),
                lambda: both(apart(), no(apart())),
                lambda: Collection("list", some(lambda: self.value(depth - 1, is_certain))),
                lambda: merge("list", some(member), "x"),
                lambda: bag(*some(member)),
                lambda: set_of(*some(lambda: value(chance.choice(["x", "y", Unspecified])))),
                lambda: set_of(fs(a="x", b=scalar(chance)), fs(a="y")),
                lambda: compared("contains", set_of(chance.choice("xy"))),
            ]
        )()


def structures(seed, count, types=()):
    """Several structures with sharing and cycles, each of them apart from the others."""
    chance = random.Random(seed)
    return [_Maker(chance, types).structure(chance.randint(1, 3), True) for _ in range(count)]
