import pytest
from lxml import etree
from older_encodings import EQUIVALENTS, TEI, f, feature, fs, read, struct, sym
from relation_examples import P4_RELATIONS

from workbench.api.documents import read_declarations, read_document
from workbench.errors import LimitError
from workbench.formats.canonical import write_json
from workbench.formats.tei.documents import load_text
from workbench.formats.tei.writer import write_document
from workbench.model.subsumption import equal, subsumes
from workbench.model.values import Absent, Collection

DECLARATIONS = f"""<teiFsd2>
<fsDecl type="nominal">
 <fDecl name="marks" org="set"><fDescr>Affixes</fDescr>
  <valRange><vAlt>{sym("def", "pl")}</vAlt></valRange><valDefault><null/></valDefault></fDecl>
 <fDecl name="pair" org="list"><vRange><nbr value="0" rel="gt"/><str rel="sb"/></vRange></fDecl>
 <fDecl name="tense"><vRange><null/></vRange></fDecl>
</fsDecl>
<fsDecl type="proper noun" baseType="nominal">
 <fDecl name="local"><vRange><vAlt><plus/><minus/></vAlt></vRange></fDecl>
 <fsConstraint><cond><fs/><then/>
  {fs(f("<any/>", "local"), f("<none/>", "pair"))}</cond></fsConstraint>
</fsDecl></teiFsd2>"""

DOCUMENTS = {
    **{name: pair[0] for name, pair in EQUIVALENTS.items()},
    **{name: row[0] for name, row in P4_RELATIONS.items()},
    "declarations": DECLARATIONS,
}


@pytest.mark.parametrize("name", EQUIVALENTS)
def test_an_older_construct_means_what_its_newer_form_does(name):
    older, newer = EQUIVALENTS[name]
    assert equal(read(older), read(newer))


@pytest.mark.parametrize("name", P4_RELATIONS)
def test_a_relation_subsumes_the_values_that_meet_it(name):
    description, meeting, contradicting = P4_RELATIONS[name]
    found = [one for one in meeting + contradicting if subsumes(read(description), read(one))]
    assert found == meeting


def test_ranges_are_compared_end_by_end():
    def numbers(low, high, rel="eq"):
        return read(fs(f(f'<nbr value="{low}" valueTo="{high}" rel="{rel}"/>')))

    assert not subsumes(numbers(4, 8, "le"), numbers(2, 9))
    assert subsumes(numbers(4, 8, "le"), numbers(4, 8, "lt"))
    assert not subsumes(numbers(4, 8, "le"), numbers(5, 8, "le"))
    assert not subsumes(numbers(4, 8, "ne"), numbers(1, 2, "ne"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", DOCUMENTS)
def test_an_upgraded_document_reads_back_equal(name):
    before = load_text(DOCUMENTS[name], "a.xml")
    after = load_text(write_document(before), "b.xml")
    assert (after.dialect, after.faults) == ("P5", [])
    assert [(entry.id, write_json(entry.structure)) for entry in after.entries] == [
        (entry.id, write_json(entry.structure)) for entry in before.entries
    ]


def test_every_upgraded_document_is_valid(tei_schema):
    for text in DOCUMENTS.values():
        tei_schema.assertValid(etree.fromstring(write_document(load_text(text, "a")).encode()))


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        (fs(f(sym("x"))), "P4"),
        (f"<TEI.2>{fs(f())}</TEI.2>", "P4"),
        (fs(f(sym("x")), f('<symbol value="y"/>', "b")), "ISO committee draft"),
        (fs(f('<var label="1"/>')), "ISO committee draft"),
        ("<F.STRUCT>x</F.STRUCT>", "P1"),
        (fs(f()), "P5"),
        (f"<page><var>x</var><str/><a rel='next'/>{fs(f())}</page>", "P5"),
        (f"<TEI{TEI}><unit/><join target='#a #b'/>{fs(f())}</TEI>", "P5"),
    ],
)
def test_the_dialect_is_detected(text, dialect):
    assert load_text(text, "a.xml").dialect == dialect


def test_p4_declarations():
    types = load_text(DECLARATIONS, "a.xml").declarations.types
    marks, pair, tense = types["nominal"].features
    assert (marks.description, marks.notes) == ("Affixes", {"rend": "org(set)"})
    assert equal(marks.defaults[0].value, Collection("set"))
    assert subsumes(pair.range, read(fs(f('<nbr value="1"/><str>a</str>')))["a"])
    assert isinstance(tense.range, Absent)
    assert types["proper noun"].base_types == ("nominal",)
    assert isinstance(types["proper noun"].constraints[0].consequent["pair"], Absent)


def test_declarations_in_another_file_supply_the_organization(tmp_path):
    (tmp_path / "fsd.xml").write_text(DECLARATIONS)
    (tmp_path / "a.xml").write_text(fs(f(sym("pl", "def"), "marks")))
    document = read_document(tmp_path / "a.xml", fsd=read_declarations(tmp_path / "fsd.xml"))
    assert document.entries[0].structure["marks"].organization == "set"


def test_a_p4_header_names_its_declarations_by_an_entity(tmp_path):
    (tmp_path / "nouns.fsd").write_text(DECLARATIONS)
    (tmp_path / "a.sgml").write_text(
        '<!DOCTYPE TEI.2 SYSTEM "tei2.dtd" [<!ENTITY nouns SYSTEM "nouns.fsd" SUBDOC>]>'
        "<TEI.2><teiHeader><fsdDecl type=nominal fsd=nouns></teiHeader>"
        "<fs type=nominal><f name=marks><sym value=pl></f></fs></TEI.2>"
    )
    document = read_document(tmp_path / "a.sgml")
    assert list(document.declarations.types) == ["nominal"]
    assert document.entries[0].structure["marks"].organization == "set"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (fs("\n" + f('<sym value="x" rel="lt"/>')), "a:2: error: rel='lt' has no meaning on <sym>"),
        (fs(f('<nbr value="many"/>')), "'many' is not a finite number"),
        (fs(f('<nbr value="1" type="long"/>')), "neither int nor real"),
        (fs(f(sym("x"), org="heap")), "org='heap' is not set, bag or list"),
        (fs(f("<null/>", org="single")), "<null> has no meaning"),
        (fs('<alt targets="p q"/>'), "the pointer 'p' leads nowhere"),
        (struct(feature("a", "\n<f.ptr target=p>")), "a:2: error: the pointer '#p' leads nowhere"),
        (struct(feature("a", "<f.ptr id=p target=p>")), "leads to a <f.ptr>, which is no value"),
        (struct("<feature id=p><f.ptr target=p></feature>"), "a <feature>, which is no value"),
        (struct(feature("a", "<f.s.OR></f.s.OR>")), "<f.s.OR> is empty"),
        ("<tree><f.struct>a</f.struct><hi></hi></tree>", "<tree> can't hold a <hi>"),
    ],
)
def test_what_cannot_be_read_is_a_fault(text, message):
    assert message in str(load_text(text, "a").faults[0])


def test_an_alt_that_leads_back_to_itself_is_a_fault():
    document = load_text(f'<TEI.2><alt id="p" targets="p p"/>{fs(f(fVal="p"))}</TEI.2>', "a")
    assert "into a cycle" in document.faults[0].message


@pytest.mark.parametrize("options", [sym(*range(40)), fs(f(org="set", fVal="v"))])
def test_inclusive_alternations_expand_within_a_limit(monkeypatch, options):
    monkeypatch.setenv("WORKBENCH_MAX_COPIES", "1000")
    with pytest.raises(LimitError):
        read(fs(f(f'<vAlt id="v" mutExcl="N">{options}</vAlt>', org="set")))


@pytest.mark.parametrize(
    ("opening", "innermost", "closing"),
    [
        ("<f.struct><feature><f.name>a</f.name>", "<plus>", "</f.struct>"),
        ("<unit><level type=a>", "x", "</unit>"),
        ("<fs><fAlt><f name=a org=list>", "<plus>", "</f></fAlt></fs>"),
        ("<tree><f.struct id=n>x</f.struct><subtrees>", "", "</subtrees></tree>"),
    ],
)
def test_deep_nesting(opening, innermost, closing):
    document = load_text(opening * 3000 + innermost + closing * 3000, "a.sgml")
    assert write_document(document).count("\n") > 3000
