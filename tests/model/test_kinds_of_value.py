"""Every kind of value works everywhere. For a new kind, the failures say what is left to do."""

import pytest
from building import ANY, DEFAULT, NONE, alt, bag, between, both, compared, fs, merge, no, value

import workbench
from workbench.model import values
from workbench.model.one_line import one_line
from workbench.model.subsumption import equal
from workbench.model.values import String, Value, duplicate, nodes

EXAMPLES = [
    value(ANY),
    value(NONE),
    value(DEFAULT),
    fs("noun", case="nom"),
    value("nom"),
    String("dog"),
    value(True),
    between(1, 2),
    bag("a", "a"),
    merge("list", ["a"], ANY),
    alt("nom", "acc"),
    both(fs(case="nom"), no(fs(number="plural"))),
    no("nom"),
    compared("contains", "og"),
]


@pytest.fixture(params=EXAMPLES, ids=lambda example: type(example).__name__)
def structure(request):
    return fs(feature=request.param)


def test_each_kind_has_an_example_and_is_public():
    kinds = {kind for kind in Value.__subclasses__() if vars(values).get(kind.__name__) is kind}
    assert kinds == set(map(type, EXAMPLES))
    assert {kind.__name__ for kind in kinds} <= set(workbench.__all__)


def test_a_copy_is_equal_and_shares_no_node(structure):
    copy = duplicate(structure)
    assert equal(copy, structure)
    assert set(nodes(copy)).isdisjoint(nodes(structure))


def test_it_passes_through_prolog(structure):
    assert equal(workbench.unify(structure, fs(other="x")), fs(other="x", **structure.features))


@pytest.mark.parametrize(("format", "suffix"), [("tei", ".xml"), ("json", ".json")])
def test_it_reads_back(structure, format, suffix, tmp_path):
    file = tmp_path / f"value{suffix}"
    file.write_text(workbench.export(structure, format), encoding="utf-8")
    [entry] = workbench.read_document(file).entries
    assert equal(entry.structure, structure)


@pytest.mark.parametrize("draw", [one_line, lambda example: workbench.export(example, "avm")])
def test_no_two_kinds_look_alike(draw):
    assert len(set(map(draw, EXAMPLES))) == len(EXAMPLES)
