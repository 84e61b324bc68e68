"""Whatever is written as TEI is valid and reads back equal; canonical JSON tells what is equal."""

import json
import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from workbench.api.documents import read_document, read_structure
from workbench.formats.canonical import write_json
from workbench.formats.canonical_reader import read_json
from workbench.formats.tei.names import escape_name, escape_word, unescape
from workbench.formats.tei.reserved import RELATIONS
from workbench.formats.tei.writer import write_document, write_structure
from workbench.model.declarations import (
    Constraint,
    DefaultRule,
    FeatureDeclaration,
    FeatureSystem,
    TypeDeclaration,
)
from workbench.model.documents import Document, Entry, Library
from workbench.model.normalization import normalize
from workbench.model.subsumption import equal
from workbench.model.values import (
    Absent,
    Alternation,
    Binary,
    Collection,
    Comparison,
    Conjunction,
    Default,
    Merge,
    Negation,
    Numeric,
    String,
    Structure,
    Symbol,
    Unspecified,
    duplicate,
    nodes,
)

AWKWARD = ["", " ", "a b", "3sg", "--PSV", "*top*", "a'b\"", "</f>&", "\x00\r\n", "e\u0301", "ሰ😀"]
AWKWARD += ["_x0041_", "_x_", "_x0041 ", "workbench:absent", "workbench:none", "\ud800", "a:b"]
TEXTS = st.sampled_from(["a", "b"]) | st.sampled_from(AWKWARD) | st.text(max_size=4)
ENDS = st.none() | st.fractions(-3, 3, max_denominator=4)
ORGANIZATIONS = st.sampled_from(["list", "set", "bag"])
BLANKS = st.one_of(
    st.builds(Structure, st.none() | TEXTS),
    st.builds(Symbol, TEXTS),
    st.builds(String, TEXTS),
    st.builds(Binary, st.booleans()),
    st.builds(Numeric, ENDS, ENDS, st.booleans(), st.booleans(), st.booleans()),
    st.builds(Collection, ORGANIZATIONS),
    st.builds(Merge, ORGANIZATIONS),
    st.builds(Comparison, st.sampled_from(RELATIONS), st.builds(Default)),
    st.builds(Negation, st.builds(Default)),
    *map(st.builds, (Alternation, Conjunction, Unspecified, Absent, Default)),
)


@st.composite
def graphs(draw):
    """Any nodes with any arcs between them: shared, cyclic, and not always meaningful."""
    pool = [Structure(), *draw(st.lists(BLANKS, max_size=8))]
    target = st.sampled_from(pool)
    for node in pool:
        if isinstance(node, Structure):
            node.features = draw(st.dictionaries(TEXTS, target, max_size=4))
        elif isinstance(node, Negation):
            node.negated = draw(target)
        elif isinstance(node, Comparison):
            node.reference = draw(target)
        elif isinstance(node.parts(), list):
            node.parts().extend(draw(st.lists(target, max_size=3)))
    return draw(st.just(pool[0]) | target)


def outline(root):
    """The graph exactly, but for the differences in spelling that mean nothing."""
    numbers = {node: number for number, node in enumerate(nodes(root))}
    rows = []
    for node in numbers:
        match node:
            case Structure(None, features) if not features:
                head = ["Unspecified"]
            case Structure(name, features):
                head = ["Structure", name, *features]
            case Merge(organization, []):
                head = ["Collection", organization]
            case Numeric(low, high, integral, above, below):
                head = [low, high, integral, above and low is not None, below and high is not None]
            case _:
                head = [type(node).__name__, *(getattr(node, n) for n in node.__match_args__[:1])]
                head = [item for item in head if isinstance(item, str | bool)]
        rows.append((head, [numbers[part] for part in node.parts()]))
    return rows


@st.composite
def documents(draw):
    name, base = draw(st.lists(TEXTS, min_size=2, max_size=2, unique=True))
    defaults = [DefaultRule(draw(graphs()), draw(graphs())), DefaultRule(draw(graphs()))]
    feature = FeatureDeclaration(draw(TEXTS), draw(graphs()), draw(st.booleans()), defaults)
    constraint = Constraint(draw(graphs()), draw(graphs()), draw(st.booleans()))
    types = {name: TypeDeclaration(name, (base,), [feature], [constraint])}
    types[base] = TypeDeclaration(base)
    contents = [
        Entry(draw(graphs()), "first"),
        Library("values", [Entry(draw(graphs()), "second"), Negation(Symbol("x")), Absent()]),
        Library("features", [Structure(None, {draw(TEXTS): draw(graphs())})]),
    ]
    return Document(contents, FeatureSystem(types), title=draw(TEXTS))


def saved(folder, text):
    path = folder / "written.xml"
    path.write_text(text, "utf-8")
    return path


@settings(max_examples=300)
@given(graphs())
def test_any_value_reads_back_the_same(tmp_path, value):
    document = read_document(saved(tmp_path, write_structure(value)))
    assert document.is_bare and not document.faults
    assert outline(document.entries[0].structure) == outline(value)


@settings(max_examples=40)
@given(documents())
def test_any_document_reads_back_the_same(tmp_path, document):
    again = read_document(saved(tmp_path, write_document(document)))
    assert not again.faults
    assert [(entry.id, outline(entry.structure)) for entry in again.entries] == [
        (entry.id, outline(entry.structure)) for entry in document.entries
    ]
    assert list(again.declarations.types) == list(document.declarations.types)
    for name, before in document.declarations.types.items():
        after = again.declarations.types[name]
        assert after.base_types == before.base_types
        assert [(f.name, f.optional) for f in after.features] == [
            (f.name, f.optional) for f in before.features
        ]
        for feature in before.features:
            feature.defaults[-1].condition = Structure()
        assert list(map(outline, after.values())) == list(map(outline, before.values()))


@settings(max_examples=60)
@given(documents())
def test_any_document_is_valid_tei(tei_schema, document):
    tei_schema.assertValid(etree.fromstring(write_document(document).encode()))


@given(st.text() | st.text("_x0A1 \u0301e"))
def test_escaping_is_reversible(text):
    assert unescape(escape_name(text)) == text == unescape(escape_word(text))


def test_ordinary_names_are_left_alone():
    names = ["SYNSEM", "C-CONT", "non_xcomp", "number.of.rooms", "größe", "падеж"]
    assert list(map(escape_name, names)) == names
    assert escape_word("*top*") == "*top*"
    assert escape_name("3sg") == "_x0033_sg"


@pytest.mark.parametrize(
    "wrap",
    [
        lambda inner: Structure(None, {"rest": inner}),
        lambda inner: Collection("set", [inner, Symbol("x")]),
    ],
)
def test_ten_thousand_levels_with_sharing_across_them(tmp_path, wrap):
    bottom = value = Symbol("end")
    for _ in range(10_000):
        value = wrap(value)
    root = Structure(None, {"deep": value, "last": bottom})
    again = read_structure(saved(tmp_path, write_structure(root))).structure
    assert outline(again) == outline(root)
    assert write_json(again) == write_json(root)


def shuffled(root, generator):
    root = duplicate(root)
    for node in list(nodes(root)):
        if isinstance(node, Structure):
            items = list(node.features.items())
            node.features = dict(generator.sample(items, len(items)))
        elif isinstance(node.parts(), list) and getattr(node, "organization", "set") != "list":
            generator.shuffle(node.parts())
    return root


def random_graph(generator, size):
    """Few names and many unordered collections, so that there is much symmetry."""
    kinds = [Structure, Structure, lambda: Collection("bag"), lambda: Symbol("a")]
    pool = [Collection("bag"), *(generator.choice(kinds)() for _ in range(size))]
    for node in pool:
        if isinstance(node, Structure):
            node.type = "t"
            node.features = {n: generator.choice(pool) for n in "fg"[: generator.randint(0, 2)]}
        elif isinstance(node, Collection):
            node.members = generator.choices(pool, k=generator.randint(1, 4))
    return Structure(None, {"root": pool[0]})


def test_json_ignores_the_order_of_what_is_unordered():
    generator = random.Random(1)
    for _ in range(400):
        graph = random_graph(generator, generator.randint(2, 12))
        assert write_json(shuffled(graph, generator)) == write_json(graph)


def test_json_is_the_same_exactly_for_equal_structures():
    generator = random.Random(2)
    samples = [random_graph(generator, 2) for _ in range(60)]
    texts = list(map(write_json, samples))
    assert 1 < len(set(texts)) < len(texts)
    for one, one_text in zip(samples, texts, strict=True):
        for other, other_text in zip(samples, texts, strict=True):
            assert (one_text == other_text) == equal(one, other)


@settings(max_examples=200)
@given(graphs())
def test_json_reads_back_as_the_normal_form(value):
    again = read_json(write_json(value), "written.json").entries[0].structure
    assert write_json(again) == write_json(normalize(value))


def test_json_orders_members_that_only_their_cycles_tell_apart():
    def rings(*sizes):
        edges = []
        for size in sizes:
            points = [Unspecified() for _ in range(size)]
            edges += [Structure(None, {"a": points[i - 1], "b": points[i]}) for i in range(size)]
        return Structure(None, {"edges": Collection("set", edges)})

    generator = random.Random(3)
    texts = {write_json(shuffled(rings(3, 3, 6), generator)) for _ in range(8)}
    assert len(texts) == 1
    assert write_json(rings(6, 6)) not in texts


def test_json_carries_out_merges_and_drops_repeats():
    a, b = Symbol("a"), Symbol("b")
    merged = Merge("set", [Collection("list", [b, Symbol("a")]), a])
    assert json.loads(write_json(merged)) == {"set": [{"symbol": "a"}, {"symbol": "b"}]}


def test_json_shape():
    shared = Numeric(Fraction(1, 3), Fraction(5, 2))
    root = Structure("t", {"c": Negation(String("x")), "b": shared, "a": shared, "d": Absent()})
    assert json.loads(write_json(root)) == {
        "type": "t",
        "features": {
            "a": {"tag": 1, "range": {"from": "1/3", "to": "2.5", "integral": False}},
            "b": {"ref": 1},
            "c": {"not": {"string": "x"}},
            "d": {"absent": True},
        },
    }
