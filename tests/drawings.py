"""Values and trees for the tests of the views."""

import os
import shutil
from fractions import Fraction

import pytest

from workbench.model import values
from workbench.model.parses import Tree
from workbench.model.values import String, Structure, Symbol

AWKWARD = ["a'b", "x).", "</script>", "%", "\\", "[a,b=c]", "<!&amp;>", "{$#_^~}", "--", "*", "é"]


def fs(type=None, **features):
    return Structure(type, features)


def cons(*members, tail=None):
    rest = tail or fs("*null*")
    for member in reversed(members):
        rest = fs("*cons*", FIRST=member, REST=rest)
    return rest


def nested(depth):
    value = fs("end")
    for _ in range(depth):
        value = fs("link", NEXT=value)
    return value


def node(label, name, *below):
    """A tree over trees or over words."""
    words = tuple(word for word in below if isinstance(word, str))
    return Tree(label, name, 0, 0, fs("sign", CAT=fs(label)), () if words else below, words)


def every_kind():
    """A cyclic structure with every kind of value."""
    a, b, shared = Symbol("a"), Symbol("b"), fs("agr", NUM=fs("sg"))
    value = fs(
        "sample",
        TEXT=String("word"),
        PLUS=values.Binary(True),
        HALF=values.Numeric(Fraction(1, 2), Fraction(1, 2)),
        RANGE=values.Numeric(Fraction(1, 3), None, excludes_low=True),
        WHOLE=values.Numeric(Fraction(1), Fraction(4), integral=True),
        LIST=values.Collection("list", [shared, shared]),
        SET=values.Collection("set"),
        BAG=values.Collection("bag", [a]),
        MERGE=values.Merge("set", [b, values.Collection("set", [Symbol("c")])]),
        NOT=values.Negation(values.Alternation([Symbol("d"), Symbol("e")])),
        BOTH=values.Conjunction([fs(), values.Comparison("<=", String("m"))]),
        ANY=values.Unspecified(),
        NONE=values.Absent(),
        USUAL=values.Default(),
    )
    value.features["SELF"] = value
    return value


def awkward_value():
    return Structure("t", {word: Structure(word, {word: Symbol(word)}) for word in AWKWARD})


def awkward_tree():
    return node("S", "s", *(node(word, f"r{word}", word) for word in AWKWARD))


def program(name):
    """The path of a program. Without it the test is skipped, but in CI it fails."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")
    return path
