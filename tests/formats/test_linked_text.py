from pathlib import Path

import pytest
from lxml import etree
from older_encodings import TEI

from workbench.api.documents import read_document
from workbench.formats.canonical import write_json
from workbench.formats.tei.documents import load_text
from workbench.formats.tei.writer import write_document
from workbench.model.shared_trees import all_nodes

EXAMPLES = Path(__file__).parents[2] / "docs/examples"

TAGS = """<fvLib><fs xml:id="n"><f name="pos">noun</f></fs>
<fs xml:id="v"><f name="pos">verb</f></fs>
</fvLib><fLib><f xml:id="sg" name="num">sg</f><f xml:id="acc" name="case">acc</f></fLib>"""
WORDS = """<s xml:id="s"><w xml:id="a">Sie</w> <w xml:id="b">ruft</w> <w xml:id="c">ihn</w>
<w xml:id="d">an</w></s>"""


def tei(body):
    return f"<TEI{TEI}><text><body>{body}</body></text>{TAGS}</TEI>"


# A document, and the words and the tag of each of its annotations.
LINKED = {
    "ana": (tei('<s><w ana="#n">Hund</w> <w ana="#n #v">Essen</w></s>'),
            [("Hund", "n"), ("Essen", "n"), ("Essen", "v")]),
    "phrase": (tei('<phr ana="#n"><w>New</w><w>York</w></phr>'), [("New York", "n")]),
    "any element": (tei('<div ana="#n"><p>ein</p><p><hi>Hu</hi>nd</p></div>'), [("ein Hund", "n")]),
    "part of a word": (tei('<w>ge<m ana="#v"><c>ru<hi>f</hi></c></m>en</w>'), [("ruf", "v")]),
    "features": (tei('<w ana="#sg #acc">ihn</w>'), [("ihn", "sg acc")]),
    "msd": (tei('<w msd="n">Hund</w> <w msd="unknown">x</w>'), [("Hund", "n")]),
    "inline": (tei('<w>Hund<fs><f name="pos">noun</f></fs></w>'), [("Hund", "")]),
    "corresp": (tei(f'{WORDS}<fs xml:id="x" corresp="#c"/>'), [("ihn", "x")]),
    "links either way": (
        tei(f'{WORDS}<linkGrp><link target="#v #b"/><link target="#a #c #n"/></linkGrp>'),
        [("Sie", "n"), ("ruft", "v"), ("ihn", "n")],
    ),
    "link with ana": (tei(f'{WORDS}<link target="#b #d" ana="#v"/>'), [("ruft … an", "v")]),
    "span": (tei(f'{WORDS}<span from="#b" to="#d" ana="#v"/>'), [("ruft ihn an", "v")]),
    "join of a join": (
        tei(f'{WORDS}<join xml:id="j" target="#k #d"/><join xml:id="k" target="#a #b #j"/>'
            '<link target="#j #v"/>'),
        [("Sie ruft … an", "v")],
    ),
    "empty seg": (tei(f'{WORDS}<seg corresp="#c" ana="#n"/>'), [("ihn", "n")]),
    "string-range": (tei(f'{WORDS}<link target="#string-range(s, 4, 3) #v"/>'), [("ruf", "v")]),
    "range": (tei(f'{WORDS}<link target="#range(a,b) #v"/>'), [("Sie ruft", "v")]),
    "element": (tei('<p>ein <hi>Hund</hi></p><link target="#element(/1/1/1/1/1) #n"/>'),
                [("Hund", "n")]),
    "markup as words": (tei('<w ana="#n">&lt;/w&gt;&amp;</w>'), [("</w>&", "n")]),
    "P4": (
        "<TEI.2><text id=t><body><p><name id=1 type='a dog'>Bello</name></p></body></text>"
        "<fsLib id=l type='some tags'><fs id=n><f id=f name=pos><sym value=noun></f></fs></fsLib>"
        "<linkGrp type='part of speech' domains='t l' targFunc='word tag'>"
        "<link targets='1 n'><link targets='1 f'></linkGrp></TEI.2>",
        [("Bello", "n"), ("Bello", "f")],
    ),
}  # fmt: skip

FOREST = """<forest>
<tree id=s><tree.name>first</tree.name><f.struct>S</f.struct>
 <subtrees class=one><n.ptr target=np><terminal>sleeps</terminal></subtrees>
 <subtrees class=two><n.ptr target=w></subtrees></tree>
<tree id=np><f.struct><feature><f.name>cat</f.name><f.struct>NP</f.struct></f.struct></tree>
</forest><w id=w>hush</w>
<alignment><al.map><al.ptr id=np><al.ptr id=w><al.ptr id=lost></al.map></alignment>"""


def annotations(document):
    text = document.text
    return [(text.words(span), write_json(value)) for span, value, _ in text.annotations()]


def upgraded(document):
    return load_text(write_document(document), "b.xml")


@pytest.mark.parametrize("name", LINKED)
def test_each_span_gets_its_structure(name):
    source, expected = LINKED[name]
    document = load_text(source, "a.xml")
    found = [(document.text.words(one.span), one.name) for one in document.text.annotations()]
    assert (found, document.faults) == (expected, [])


@pytest.mark.parametrize("name", LINKED)
def test_links_survive_conversion(name):
    document = load_text(LINKED[name][0], "a.xml")
    again = upgraded(document)
    assert (annotations(again), again.faults) == (annotations(document), [])
    assert len(again.entries) == len(document.entries)


def test_converted_text_and_trees_are_valid(tei_schema):
    documents = [
        load_text(source, "a") for source in (FOREST, *(row[0] for row in LINKED.values()))
    ]
    documents += [read_document(EXAMPLES / name) for name in ("latin.xml", "attachment.sgml")]
    for document in documents:
        tei_schema.assertValid(etree.fromstring(write_document(document).encode()))


def test_tags_from_another_file_are_copied_into_a_conversion():
    document = read_document(EXAMPLES / "latin.xml")
    again = upgraded(document)
    assert len(annotations(again)) == 6
    assert (annotations(again), again.entries) == (annotations(document), [])


def test_links_may_point_at_the_words_of_another_file(tmp_path):
    (tmp_path / "words.xml").write_text(WORDS)
    (tmp_path / "a.xml").write_text(tei('<link target="words.xml#b #v"/>'))
    document = read_document(tmp_path / "a.xml")
    (annotation,) = document.text.annotations()
    assert Path(annotation.span.source.file).name == "words.xml"
    assert annotations(upgraded(document))[0][0] == "ruft"


def test_a_dangling_tag_is_reported_once_and_kept():
    document = load_text(tei('\n<w ana="x">a</w>\n<w ana="x">b</w>'), "a.xml")
    assert [str(fault) for fault in document.faults] == [
        "a.xml:2: error: the pointer 'x' leads nowhere: no element has that id"
    ]
    assert write_document(document).count('ana="#x"') == 2


@pytest.mark.parametrize("convert", [lambda document: document, upgraded])
def test_a_forest_shares_its_subtrees(convert):
    text = convert(load_text(FOREST, "a.sgml")).text
    sentence, phrase = text.forests[0].roots
    one, two = sentence.branchings
    assert (sentence.label, sentence.name, one.name, two.name) == ("S", "first", "one", "two")
    assert one.children[0] is phrase
    assert phrase.structures[0]["cat"].name == "NP"
    assert [node.label for node in all_nodes(text.forests) if node.is_leaf] == ["sleeps", "hush"]
    node, word, lost = next(text.links()).ends
    assert (node.target, text.words(word.target), lost) == (phrase, "hush", ("#lost", None, False))


@pytest.mark.parametrize("convert", [lambda document: document, upgraded])
def test_an_alignment_has_pointers_lists_and_ranges(convert):
    text = convert(read_document(EXAMPLES / "attachment.sgml")).text
    assert [[text.words(end.target) for end in link.ends] for link in text.links()] == [
        ["ruft … an", "calls"],
        ["Sie ruft ihn an", "She calls him"],
    ]
