from pathlib import Path

import pytest
from lxml import etree

from workbench.api.documents import read_document
from workbench.api.export import export
from workbench.errors import WorkbenchError
from workbench.formats.tei.documents import load_text
from workbench.views.style import Style

EXAMPLES = Path(__file__).parents[2] / "docs/examples"

TEXT = """<div><fs id="v"><f name="pos">verb</f></fs><fs id="p" type="prefix"/><fs id="x" type="S"/>
<p>Not analysed.</p>
<s ana="x"><w id="a">ruft</w> 他 <w id="b"><m ana="p">zu</m>rück</w></s><span target="a b" ana="v"/>
</div>"""


def test_interlinear_text_puts_each_structure_under_its_span():
    assert export(load_text(TEXT, "a"), "interlinear").splitlines() == [
        "ruft      他  zu      -rück",
        "v             p",
        "pos=verb      prefix",
        "              ─────────────",
        "              …v",
        "───────────────────────────",
        "x",
        "S",
    ]


def test_interlinear_text_wraps_to_the_width():
    lines = export(read_document(EXAMPLES / "latin.xml"), "interlinear", Style(width=32))
    assert max(map(len, lines.splitlines())) <= 32
    assert "\n\ncantat\nV3s\n" in lines


@pytest.mark.parametrize("format", ["tree", "html", "svg", "latex", "dot"])
def test_trees_and_alignments_are_drawn(format):
    drawing = export(read_document(EXAMPLES / "attachment.sgml"), format)
    assert all(words in drawing for words in ("some are old", "sailors", "She calls him"))
    if format == "svg":
        etree.fromstring(drawing.encode())


def test_a_tree_that_holds_itself_is_drawn_once():
    text = "<tree id=t><f.struct>loop</f.struct><subtrees><t.ptr target=t></subtrees></tree>"
    assert export(load_text(text, "a"), "tree").count("loop #1") == 2


@pytest.mark.parametrize("format", ["tree", "interlinear"])
def test_a_document_with_nothing_to_draw_says_so(format):
    with pytest.raises(WorkbenchError, match=r"^a\.xml: .*no (tree|word)"):
        export(load_text("<fs/>", "a.xml"), format)
