import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from workbench.errors import LimitError, WorkbenchError
from workbench.formats.older.sgml import as_xml


def xml(text):
    return as_xml(text, "a.sgml")[0]


def warnings_of(text):
    return [str(fault) for fault in as_xml(text, "a.sgml")[1]]


@pytest.mark.parametrize(
    ("sgml", "expected"),
    [
        ("<f name=a><sym value = b></f>", '<f name="a"><sym value="b"/></f>'),
        ("<F NAME='a'><VALT></vAlt></>", '<f name="a"><vAlt></vAlt></f>'),
        ("<f name=a><sym value=b/></f>", '<f name="a"><sym value="b"/></f>'),
        ("<f><nbr value=1></nbr></f>", '<f><nbr value="1"></nbr></f>'),
        ("<str n=1>caf&eacute; &#65 a<3 R&D</str>", '<str n="1">café A a&lt;3 R&amp;D</str>'),
        ("<str n=1><![ CDATA [<b>]]><![IGNORE[x]]></str>", '<str n="1">&lt;b&gt;</str>'),
        ("<![ CDATA [<fs type=a></fs>]]>", '<fs type="a"></fs>'),
        ("<!doctype fs [<!-- it's > --><!entity x 'y'>]><str>&x;</str>", "<str>y</str>"),
        ("<fs><!- ... -><!-- > --></fs>", "<fs></fs>"),
        ("<fs></fs><fs></fs>", "<div><fs></fs><fs></fs></div>"),
        ("<fs><f name=a><f name=b></fs>", '<fs><f name="a"></f><f name="b"></f></fs>'),
        ("<unit><level>a<level>b</unit>", "<unit><level>a</level><level>b</level></unit>"),
        (
            "<subtrees><tree><f.struct>a<tree><f.struct>b<t.ptr target=c></subtrees>",
            "<subtrees><tree><f.struct>a</f.struct></tree><tree><f.struct>b</f.struct></tree>"
            '<t.ptr target="c"/></subtrees>',
        ),
        (
            "<f.struct><feature><f.name>a<plus><feature><minus></f.struct>",
            "<f.struct><feature><f.name>a</f.name><plus/></feature>"
            "<feature><minus/></feature></f.struct>",
        ),
    ],
)
def test_sgml_becomes_xml(sgml, expected):
    assert xml(sgml) == expected


def test_a_level_after_a_row_of_unended_units_belongs_to_the_unit_around_them():
    text = "<unit><level><unit><level>old<unit><level>mill<level>place</unit>"
    root = etree.fromstring(xml(text))
    assert [level.text for level in root] == [None, "place"]
    assert [len(unit) for unit in root[0]] == [1, 1]
    assert "taken to follow the <unit>" in warnings_of(text)[0]


def test_lines_are_kept():
    root = etree.fromstring(xml("<!doctype fs\n[]>\n<fs\ntype=a><!--\n-->\n<f name=b></f></fs>"))
    assert (root.sourceline, root[0].sourceline) == (3, 6)


def test_an_unclosed_empty_element_in_what_looks_like_xml_is_read_with_a_warning():
    assert warnings_of('<fs>\n<f name="a"><symbol value="b"></f></fs>') == [
        "a.sgml:2: warning: this is not well-formed XML, and is read as SGML"
    ]


def test_an_unknown_entity_is_kept_with_a_warning():
    assert xml("<str n=1>&schwa2;</str>") == '<str n="1">&amp;schwa2;</str>'
    assert "&schwa2; is not declared" in warnings_of("<str n=1>&schwa2;</str>")[0]


@pytest.mark.parametrize(
    "text",
    [
        '<fs xmlns="http://www.tei-c.org/ns/1.0"><f name="a"><symbol value="b"></f></fs>',
        '<?xml version="1.0"?><fs type=a></fs>',
        '<fs><f name="a"></fs>',
        '<fs><f name="a">',
        "<fs></fs> and more",
        "no markup",
    ],
)
def test_broken_xml_is_not_taken_for_sgml(text):
    assert as_xml(text, "a.xml") is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<f.struct>\n<feature><f.name>ca", "a.sgml:2: the file ends inside the <f.name>"),
        ("<f.struct>a</f.struct>\n</tree>", "a.sgml:2: </tree> ends no element"),
        ("<f.struct><feature></f.struct></feature>", "<feature> of line 1 is still open"),
        ("<f.struct id='a>", "expected NAME=VALUE"),
        ("<f.struct><!-- a", "never ends"),
        ("<f.struct>&#55296;</f.struct>", "is no character"),
        ("<!doctype a [<!entity b '<plus>'>]><f.struct>&b;</f.struct>", "not supported"),
    ],
)
def test_faults_name_their_place_and_cause(text, message):
    with pytest.raises(WorkbenchError, match=message):
        xml(text)


def test_entity_expansion_is_bounded():
    entities = "".join(f"<!entity e{n + 1} '{f'&e{n};' * 10}'>" for n in range(12))
    with pytest.raises(LimitError):
        xml(f"<!doctype a [<!entity e0 'ha'>{entities}]><f.struct>&e12;</f.struct>")


TAGS = ["f.struct", "feature", "f.name", "unit", "level", "tree", "subtrees", "plus", "p", ""]
PIECES = [
    *(f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/")),
    *["word", "\n", "&", "<", ">", "]]>", "<!--", "-->", "<![CDATA[", "<w id=a>", "'"],
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12))
def test_the_result_is_well_formed_or_an_error_of_ours(pieces):
    try:
        text = xml(f"<f.struct>{''.join(pieces)}</f.struct>")
    except WorkbenchError as error:
        assert error.source.file == "a.sgml"
    else:
        assert etree.fromstring(text).tag in ("f.struct", "div")
