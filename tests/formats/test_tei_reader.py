"""Reading TEI P5: values, pointers, declarations, and files that stray."""

import json
from fractions import Fraction

import pytest

from workbench.api.documents import read_declarations, read_document, read_structure
from workbench.errors import LimitError, WorkbenchError, WorkbenchWarning
from workbench.formats.canonical import write_json
from workbench.formats.tei.writer import write_document
from workbench.model.values import Binary, Numeric, String, Symbol, Unspecified

XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'
A, B = '<symbol value="a"/>', '<symbol value="b"/>'
JSON_A, JSON_B = {"symbol": "a"}, {"symbol": "b"}


@pytest.fixture
def save(tmp_path):
    def save(text, name="main.xml"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, "utf-8")
        return path

    return save


@pytest.fixture
def read(save):
    return lambda text, **options: read_document(save(text), quiet=True, **options)


def features(document, index=-1):
    return json.loads(write_json(document.entries[index].structure)).get("features", {})


def faults(document):
    return [(fault.source.line, fault.severity) for fault in document.faults]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", {}),
        (" two\n words ", {"symbol": "two words"}),
        ('<binary value="0"/>', {"binary": False}),
        ("<string> a <g>b</g><!-- c --><![CDATA[<]]></string>", {"string": " a b<"}),
        ("<string>e&#x301;</string>", {"string": "é"}),
        ('<numeric value="2.50E1"/>', {"number": "25"}),
        ('<numeric value="-2/6"/>', {"number": "-1/3"}),
        ('<numeric value="2.7" trunc="true"/>', {"number": "2"}),
        ('<numeric value="1" max="INF"/>', {"range": {"from": "1", "integral": False}}),
        (
            '<numeric value="0.5" max="3.5" trunc="1"/>',
            {"range": {"from": "0", "to": "3", "integral": True}},
        ),
        (f"<vColl>{B}<vColl org='bag'>{A}</vColl></vColl>", {"list": [JSON_B, {"bag": [JSON_A]}]}),
        (f"<vAlt>{B}{A}</vAlt>", {"one-of": [JSON_A, JSON_B]}),
        ("<vNot><default/></vNot>", {"not": {"default": True}}),
        (B + A, {"list": [JSON_B, JSON_A]}),
        ("<symbol>a</symbol>", JSON_A),
    ],
)
def test_values(read, content, expected):
    document = read(f'<fs><f name="x">{content}</f></fs>')
    assert features(document) == {"x": expected}
    assert not document.faults


@pytest.mark.parametrize(
    "content",
    [
        "<colour/>",
        '<binary value="maybe"/>',
        '<numeric value="1,5"/>',
        '<numeric value="1e999999999"/>',
        '<numeric value="1/0"/>',
        '<numeric value="3" max="2"/>',
        "<vAlt/>",
        "<vNot/>",
        '<fs type="workbench:comparison"/>',
    ],
)
def test_an_unreadable_value_is_a_fault_and_the_rest_is_read(read, content):
    document = read(f'<fs>\n<f name="x">{content}</f>\n<f name="y">{A}</f></fs>')
    assert features(document) == {"x": {}, "y": JSON_A}
    assert faults(document) == [(2, "error")]


def test_faults_are_warnings_unless_quiet(save):
    with pytest.warns(WorkbenchWarning, match=r"main\.xml:1: warning: the pointer '#gone'"):
        read_document(save('<fs feats="#gone"/>'))


def test_lines_are_right_in_a_long_file(read):
    document = read("<fs>" + "\n" * 70_000 + '<f name="x"><colour/></f></fs>')
    assert faults(document) == [(70_001, "error")]


def test_repeated_features(read):
    document = read(
        '<fs><f name="same">a</f><f name="same">a</f>'
        '<f name="x">b</f><f name="x">a</f><f name="x">c</f>'
        f'<f name="y"><vAlt>{A}{B}</vAlt></f><f name="y">b</f></fs>'
    )
    listed = {"list": [JSON_B, JSON_A, {"symbol": "c"}]}
    assert features(document) == {"same": JSON_A, "x": listed, "y": JSON_B}
    assert {fault.severity for fault in document.faults} == {"warning"}


def test_only_outermost_structures_count_in_any_host(read):
    document = read(
        '<h:doc xmlns:h="urn:host"><h:fs id="one"><h:f name="x"><h:fs/></h:f></h:fs>'
        '<fLib><f name="x"><fs/></f></fLib>'
        '<fsDecl type="t"><fDecl name="x"><vRange><fs/></vRange></fDecl></fsDecl>'
        '<fvLib><vAlt><fs xml:id="two"/><fs/></vAlt><fs xml:id="four"/></fvLib></h:doc>'
    )
    assert [entry.id for entry in document.entries] == ["one", "two", None, "four"]


def test_a_label_may_come_before_its_value_or_name_another_label(read):
    structure = (
        read(
            '<fs><f name="x"><vLabel name="1"/></f>'
            '<f name="y"><vLabel name="1"><vLabel name="2"/></vLabel></f>'
            '<f name="z"><vLabel name="2"><fs><f name="loop"><vLabel name="1"/></f></fs></vLabel>'
            "</f></fs>"
        )
        .entries[0]
        .structure
    )
    assert structure["x"] is structure["y"] is structure["z"] is structure["z.loop"]


def test_pointers_make_copies_with_labels_of_their_own(read):
    pair = '<f name="x"><vLabel name="L"/></f><f name="y"><vLabel name="L"/></f>'
    document = read(
        f'<div><fs><f name="one" fVal="#pair"/><f name="two"><fs copyOf="pair"/></f>{pair}</fs>'
        f'<fs xml:id="pair">{pair}</fs></div>'
    )
    structure = document.entries[0].structure
    assert structure["one.x"] is structure["one.y"]
    assert len({structure[path] for path in ("x", "one.x", "two.x")}) == 3
    assert document.identified()["pair"] is document.entries[1].structure


def test_pointers_into_other_files(read, save, tmp_path):
    save(
        '<div><f xml:id="x" name="x" fVal="#a"/><symbol xml:id="a" value="a"/>'
        '<f xml:id="y" name="y" fVal="../b.xml"/><f xml:id="z" name="z">a</f>'
        '<f xml:id="w" name="w" copyOf="#v"/><f xml:id="v" name="w">b</f></div>',
        "my lib/tags.xml",
    )
    save(B, "b.xml")
    document = read(
        '<div><prefixDef ident="t" matchPattern="(.+)" replacementPattern="my%20lib/tags.xml#$1"/>'
        '<fs feats="my%20lib/tags.xml#x t:y https://example.org/l/tags.xml#z">'
        '<f xml:base="my%20lib/" copyOf="tags.xml#w"/></fs></div>',
        locations={"https://example.org/l/": str(tmp_path / "my lib")},
    )
    assert features(document) == {"x": JSON_A, "y": JSON_B, "z": JSON_A, "w": JSON_B}
    assert not document.faults


@pytest.mark.parametrize(
    ("pointer", "cause"),
    [
        ("#gone", "has the id 'gone'"),
        ("gone", "no element has that id"),
        ("gone.xml#x", "there is no file"),
        ("https://example.org/l.xml#x", "nothing is fetched"),
        ("#xpath(//f)", "not supported"),
        ("#host", "points at a <div>"),
    ],
)
def test_a_dangling_pointer_is_reported_and_kept(read, pointer, cause):
    document = read(
        f'<div xml:id="host">\n<fs feats="{pointer}"><f name="x" fVal="{pointer}"/></fs></div>'
    )
    assert features(document) == {"x": {}}
    assert set(faults(document)) == {(2, "error")}
    assert cause in document.faults[0].message
    written = write_document(document)
    assert f'feats="{pointer}"' in written and f'fVal="{pointer}"' in written


@pytest.mark.parametrize(
    "text",
    [
        '<fs xml:id="a"><f name="x" fVal="#a"/><f name="y" fVal="#a"/></fs>',
        '<div><fs xml:id="a" copyOf="#b"/><fs xml:id="b" copyOf="#a"/></div>',
        '<fLib><f xml:id="a" name="x"><fs feats="#a"/></f></fLib>',
        '<fLib><f xml:id="a" name="x" copyOf="#a"/></fLib>',
        '<fLib><f xml:id="a" name="x" fVal="#a"/></fLib>',
        '<fs xml:id="a"><f name="x" fVal="main.xml#a"/></fs>',
    ],
)
def test_a_cycle_of_pointers_costs_only_its_own_structure(read, text):
    document = read(f'<div>{text}<fs type="sound"/></div>')
    assert document.faults and all("into a cycle" in fault.message for fault in document.faults)
    assert document.entries[-1].structure.type == "sound"


def test_pointers_that_all_lead_to_each_other_are_not_unrolled(read):
    features = "".join(f'<f name="f{n}" fVal="#s{n}"/>' for n in range(12))
    structures = "".join(f'<fs xml:id="s{n}">{features}</fs>' for n in range(12))
    for entry in read(f"<div>{structures}</div>").entries:
        assert {type(value) for value in entry.structure.features.values()} == {Unspecified}


def test_a_long_chain_of_pointers_is_no_cycle(save):
    links = (f'<f xml:id="n{i}" name="x"><fs feats="#n{i + 1}"/></f>' for i in range(300))
    save(f'<fLib>{"".join(links)}<f xml:id="n300" name="x">a</f></fLib>', "chain.xml")
    structure = read_structure(save('<fs feats="chain.xml#n0"/>')).structure
    assert structure[["x"] * 301].name == "a"


def test_expansion_is_bounded(read, save, monkeypatch):
    monkeypatch.setenv("WORKBENCH_MAX_COPIES", "2000")
    doubling = '<fs xml:id="n{0}"><f name="x" fVal="#n{1}"/><f name="y" fVal="#n{1}"/></fs>'
    with pytest.raises(LimitError, match="WORKBENCH_MAX_COPIES"):
        read(f'<div>{"".join(doubling.format(i, i + 1) for i in range(60))}<fs id="n60"/></div>')
    with pytest.raises(LimitError, match="WORKBENCH_MAX_COPIES"):
        levels = "".join(doubling.format(i, i + 1) for i in range(7))
        read(f'<div>{levels}<string id="n7">{"x" * 100_000}</string></div>')
    for level in range(30):
        include = f'<xi:include href="{level + 1}.xml"/>'
        save(f"<div {XI}>{include * 2}</div>", f"{level}.xml")
    with pytest.raises(LimitError, match="WORKBENCH_MAX_COPIES"):
        read(f'<div {XI}><xi:include href="0.xml"/></div>')
    entities = "".join(f'<!ENTITY e{i} "{f"&e{i + 1};" * 10}">' for i in range(12))
    with pytest.raises(LimitError, match="entities"):
        read(f'<!DOCTYPE fs [{entities}<!ENTITY e12 "x">]><fs><f name="x">&e0;</f></fs>')


def test_a_prefix_pattern_that_backtracks_without_end_is_refused(read):
    with pytest.raises(LimitError, match="matchPattern"):
        read(
            '<div><prefixDef ident="t" matchPattern="(a|aa)+" replacementPattern="#$1"/>'
            f'<fs feats="t:{"a" * 80}b"/></div>'
        )


def test_includes(read, save):
    save('<fLib><f xml:id="x" name="x" fVal="b.xml"/><f xml:id="y" name="y"/></fLib>', "in/l.xml")
    save(B, "in/b.xml")
    save("a", "a.txt")
    document = read(
        f'<div {XI}><xi:include href="in/l.xml" xpointer="x"/>\n<xi:include href="gone.xml"/>'
        '<fs feats="#x"><f name="y"><xi:include href="a.txt" parse="text"/></f>'
        '<xi:include href="gone.xml"><xi:fallback><f name="z">a</f></xi:fallback></xi:include>'
        "</fs></div>"
    )
    assert features(document) == {"x": JSON_B, "y": JSON_A, "z": JSON_A}
    assert faults(document) == [(2, "error")]


def test_a_cycle_of_includes_is_refused(read, save):
    save(f'<div {XI}><xi:include href="main.xml"/></div>', "other.xml")
    with pytest.raises(WorkbenchError, match="includes itself"):
        read(f'<div {XI}><xi:include href="other.xml"/></div>')
    with pytest.raises(WorkbenchError, match="includes itself"):
        read(f'<div {XI} xml:id="a"><xi:include xpointer="a"/></div>')


def test_an_absent_dtd_and_its_entities(read):
    document = read(
        '\n<?xml version="1.0"?><!DOCTYPE fs SYSTEM "gone.dtd" [<!ENTITY own "b">'
        '<!ENTITY % set SYSTEM "gone.ent"> %set;]>\n'
        '<fs><f name="x">&eacute;&own;&amp;</f>\n<f name="y">&unheard;</f></fs>'
    )
    assert features(document)["x"] == {"symbol": "éb&"}
    assert faults(document) == [(4, "error")]


def test_an_external_entity_is_never_read(read, save):
    private = save("private", "private.txt")
    with pytest.raises(WorkbenchError, match="external entities are never read"):
        read(f'<!DOCTYPE fs [<!ENTITY e SYSTEM "{private}">]><fs><f name="x">&e;</f></fs>')


@pytest.mark.parametrize("text", ["", "words", '<fs>\n<f name="x"></fs>', "<fs>\n"])
def test_what_is_not_xml_is_refused(read, text):
    with pytest.raises(WorkbenchError, match=r"main\.xml:\d"):
        read(text)


def test_choosing_a_structure(save):
    path = save('<div><fs xml:id="noun"><f name="x"><fs xml:id="in" type="t"/></f></fs><fs/></div>')
    assert read_structure(f"{path}#in").structure.type == "t"
    with pytest.raises(WorkbenchError, match=r"holds 2 structures.*#noun"):
        read_structure(path)
    with pytest.raises(WorkbenchError, match="did you mean 'noun'"):
        read_structure(f"{path}#nouns")
    assert read_structure(save('<fs type="u"/>', "a#b.xml")).structure.type == "u"


def test_notes_and_descriptions_survive(read):
    kept = [
        '<fLib xml:id="l" n="tags">',
        '<f name="x" xml:id="f" datcat="urn:x">',
        '<symbol value="a" xml:id="v" valueDatcat="urn:a"/>',
        '<fs xml:id="s" n="first &amp; last">',
        '<f name="y">bare text</f>',
        '<fsDecl type="t" xml:id="d">',
        "<fsDescr>A type.</fsDescr>",
        '<fDecl name="x" optional="false" targetDatcat="urn:t">',
        "<fDescr>A feature.</fDescr>",
    ]
    template = "<div>{}{}{}</f></fLib>{}{}</fs><fs feats='#f'/>{}{}{}{}</fDecl></fsDecl></div>"
    written = write_document(read(template.format(*kept)))
    for piece in kept:
        assert piece in written
    assert written.count('xml:id="v"') == 1


def test_an_attribute_that_p5_lacks_is_not_dropped_silently(read):
    with pytest.warns(WorkbenchWarning, match="colour='red'"):
        assert "colour" not in write_document(read('<fs colour="red"/>'))


def test_a_declaration(save):
    path = save(
        '<fsdDecl><fsDecl type="t" baseTypes="u v">\n'
        f'<fDecl name="x" optional="false"><vRange><vAlt>{A}{B}</vAlt></vRange>'
        f'<vDefault><if><f name="y">a</f><then/>{B}</if></vDefault></fDecl>'
        f'<fDecl name="y"><vDefault>{A}{B}</vDefault></fDecl><fsConstraints>\n'
        '<bicond><f name="x">a</f><iff/><fs><f name="y">b</f></fs></bicond>'
        "</fsConstraints></fsDecl></fsdDecl>"
    )
    declaration = read_declarations(path).types["t"]
    x, y = declaration.features
    (constraint,) = declaration.constraints
    assert declaration.base_types == ("u", "v")
    assert (x.optional, y.optional, x.source.line, constraint.source.line) == (False, True, 2, 3)
    assert (x.defaults[0].condition["y"].name, x.defaults[0].value.name) == ("a", "b")
    assert isinstance(y.range, Unspecified) and len(y.defaults[0].value.members) == 2
    assert constraint.is_biconditional and constraint.consequent["y"].name == "b"


def test_a_link_renames_a_type_and_brings_what_it_needs(read, save):
    other = save(
        '<fsdDecl><fsDecl type="sign"/><fsDecl type="agr"/><fsDecl type="unused"/>'
        '<fsDecl type="lex" xml:id="LEX" baseTypes="sign">'
        '<fDecl name="next"><vRange><fs type="lex"/></vRange></fDecl>'
        '<fDecl name="agr"><vRange><fs type="agr"/></vRange></fDecl></fsDecl></fsdDecl>',
        "other.xml",
    )
    types = read(
        '<fsdDecl><fsdLink type="word" target="other.xml#LEX"/><fsDecl type="agr"/></fsdDecl>'
    ).declarations.types
    assert list(types) == ["word", "agr", "sign", f"{other.name}#agr"]
    assert [feature.range.type for feature in types["word"].features] == ["word", "other.xml#agr"]


def test_faulty_declarations_are_reported(read):
    document = read(
        '<fsdDecl><fsdLink type="a" xml:id="a" target="#a"/>\n<fsdLink type="b" target="#gone"/>\n'
        '<fsDecl type="c"><fsConstraints><cond><fs/><then/></cond></fsConstraints></fsDecl>\n'
        '<fsDecl type="c"><fDecl name="x"/></fsDecl></fsdDecl>'
    )
    assert faults(document) == [(1, "error"), (2, "error"), (3, "error"), (4, "warning")]
    assert [feature.name for feature in document.declarations.types["c"].features] == ["x"]


def test_bare_text_takes_its_kind_from_the_declaration(read):
    document = read(
        '<div><fsDecl type="base"><fDecl name="n"><vRange><numeric value="1" max="3"/></vRange>'
        '</fDecl></fsDecl><fsDecl type="t" baseTypes="base">'
        '<fDecl name="b"><vRange><binary value="true"/></vRange></fDecl>'
        '<fDecl name="s"><vRange><vNot><string/></vNot></vRange></fDecl>'
        '<fDecl name="y"><vRange><vAlt><symbol value="3"/><string/></vAlt></vRange></fDecl>'
        '<fDecl name="in"><vRange><fs type="base"/></vRange></fDecl></fsDecl>'
        '<fs type="t"><f name="n">3</f><f name="b">false</f><f name="s">3</f><f name="y">3</f>'
        '<f name="other">3</f><f name="in"><fs><f name="n">2</f></fs></f></fs></div>'
    )
    structure = document.entries[0].structure
    kinds = [type(structure[name]) for name in ("n", "b", "s", "y", "other", "in.n")]
    assert kinds == [Numeric, Binary, String, Symbol, Symbol, Numeric]
    assert (structure["n"].low, structure["b"].truth) == (Fraction(3), False)
