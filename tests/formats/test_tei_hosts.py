"""Habits of real projects' files, and what a conversion keeps of them."""

import json
import warnings

import pytest

from workbench.api.conversion import convert
from workbench.formats.canonical import write_json
from workbench.formats.tei.documents import load_text
from workbench.formats.tei.writer import write_document
from workbench.model.one_line import one_line

NAMESPACE = 'xmlns="http://www.tei-c.org/ns/1.0"'


def features(text):
    return json.loads(write_json(load_text(text, "a.xml").entries[-1].structure))["features"]


def test_a_value_in_an_attribute_is_read_as_bare_text():
    graph = '<a xmlns="urn:graph"><fs><f name="pos" value="NN"/><f name="affix" value=""/></fs></a>'
    assert features(graph) == {"pos": {"symbol": "NN"}, "affix": {"symbol": ""}}


def test_a_collection_may_point_at_its_members():
    text = f"""<div {NAMESPACE}><fvLib><symbol xml:id="x" value="x"/></fvLib>
    <fs><f name="a"><vColl org="multiset" feats="#x #x"/></f></fs></div>"""
    assert features(text) == {"a": {"bag": [{"symbol": "x"}] * 2}}


@pytest.mark.parametrize(
    ("tag", "expected"),
    [("binary", "(+ | -)"), ("numeric", ".."), ("symbol", "any value"), ("string", '""')],
)
def test_a_range_without_a_value_gets_a_warning(tag, expected):
    text = f'<fsDecl type="t"><fDecl name="a"><vRange><{tag}/></vRange></fDecl></fsDecl>'
    document = load_text(text, "a.xml")
    assert expected in one_line(document.declarations.types["t"].features[0].range)
    assert [fault.severity for fault in document.faults] == ["warning"]


def test_groups_of_features_in_a_library_survive_an_upgrade():
    text = """<TEI.2><fLib><f id="a" name="a"><plus/></f><f id="b" name="b"><minus/></f>
    <fAlt id="own"><f name="a"><plus/></f><f name="b"><minus/></f></fAlt>
    <alt id="either" targets="a b"/><join id="both" targets="a b"/></fLib></TEI.2>"""
    upgraded = load_text(write_document(load_text(text, "a.xml")), "b.xml")
    assert upgraded.entries == []
    assert {name: one_line(value) for name, value in upgraded.identified().items()} == {
        "own": "([a: +] | [b: -])",
        "either": "([a: +] | [b: -])",
        "both": "[a: +, b: -]",
    }


def test_a_conversion_says_what_it_leaves_out(tmp_path):
    def converted(text):
        (tmp_path / "a.xml").write_text(text)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            written = convert(tmp_path / "a.xml", "tei")
        return written, [str(one.message).partition("a.xml:")[2] for one in caught]

    written, messages = converted(f"""<TEI {NAMESPACE}><teiHeader><titleStmt><title>Tags</title>
    </titleStmt><licence>Free</licence></teiHeader>
    <interp>a noun</interp>
    <p>Prose</p><fs><f name="a">x</f></fs></TEI>""")
    assert messages == [
        "2: warning: the header, apart from its title and declarations, is left out",
        "3: warning: each <interp> is left out",
        "4: warning: text that is linked to no structure is left out",
    ]
    assert converted(written)[1] == []
