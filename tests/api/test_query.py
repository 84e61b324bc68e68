import json
from pathlib import Path

import pytest

from workbench.api.documents import read_declarations
from workbench.api.queries import query
from workbench.errors import WorkbenchError, WorkbenchWarning
from workbench.model.values import Structure, Symbol

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
LATIN, TAGS = EXAMPLES / "latin.xml", EXAMPLES / "tags.xml"
GENITIVES = [("nautarum", 18, "Ngp"), ("piratarum", 19, "Ngp")]

VARIED = """<div>
<fs id="a" type="proper noun"><f name="def"><binary value="true"/></f>
 <f name="word.form"><string>Ostia</string></f></fs>
<fs id="b"><f name="parts"><vColl><symbol value="x"/><symbol value="y"/></vColl></f></fs>
<fs id="c"><f name="one"><vLabel name="1">x</vLabel></f><f name="two"><vLabel name="1"/></f></fs>
<fs id="d"><f name="One">x</f><f name="two">x</f></fs>
<fs id="e"><f name="head"><fs type="verb"><f name="def">no</f></fs></f></fs>
</div>"""


@pytest.fixture
def varied(tmp_path):
    (tmp_path / "varied.xml").write_text(VARIED)
    return [tmp_path / "varied.xml"]


def found(pattern, files, **options):
    return [(one.words, one.source.line, one.id) for one in query(pattern, files, **options)]


@pytest.mark.parametrize(
    "pattern",
    [
        "[ CATEGORY noun, CASE genitive, NUMBER plural ]",
        '[Case: "genitive", number: plural]',
        '<fs><f name="Case"><symbol value="genitive"/></f></fs>',
        '<fs><f name="Case"><sym value="nominative" rel="ne"/></f></fs>',
        "<f.struct><feature><f.name>Case<f.struct>genitive</f.struct></f.struct>",
        f"{TAGS}#Ngp",
        Structure(None, {"Case": Symbol("genitive")}),
    ],
)
def test_a_pattern_in_any_notation_finds_words_and_lines(pattern):
    assert found(pattern, [LATIN]) == GENITIVES


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.tdl", "[ CASE genitive ]."),
        ("q.tdl", "q := *top* & [ CASE genitive ]."),
        ("p", "[Case: genitive]"),
    ],
)
def test_a_pattern_in_a_file(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert found(str(tmp_path / name), [LATIN]) == GENITIVES


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("[ DEF + ]", "a"),
        ("proper-noun", "a"),
        ("proper_noun & [ WORD_FORM ostia ]", "a"),
        ("[ PARTS < x, [] > ]", "b"),
        ("[parts: <x y>]", "b"),
        ("[ PARTS < x > ]", ""),
        ("[ ONE #1, TWO #1 ]", "c"),
        ("[ ONE x ]", "cd"),
        ("[ HEAD verb ]", "e"),
        ("[ HEAD.DEF no ]", "e"),
        ("[]", "abcde"),
    ],
)
def test_a_name_in_a_pattern_stands_for_what_it_could_spell(varied, pattern, names):
    assert [match.id for match in query(pattern, varied)] == list(names)


def test_a_part_matches_only_on_request(varied):
    assert query("verb", varied) == []
    assert [match.id for match in query("verb", varied, anywhere=True)] == ["e"]


def test_subtypes_match_under_declarations(varied, tmp_path):
    (tmp_path / "fsd.xml").write_text(
        '<fsdDecl><fsDecl type="name"/><fsDecl type="proper noun" baseTypes="name"/></fsdDecl>'
    )
    fsd = read_declarations(tmp_path / "fsd.xml")
    assert [match.id for match in query("name", varied, fsd=fsd)] == ["a"]


def test_a_library_alone_lists_its_tags():
    assert found("[ PERSON 3 ]", [TAGS]) == [(None, 18, "V3s"), (None, 19, "V3p")]


@pytest.mark.filterwarnings("error")
def test_another_file_supplies_the_tags_that_a_text_lacks(tmp_path):
    (tmp_path / "a.xml").write_text('<s><w ana="#Ngs">rosae</w>\n<w msd="Ngs">aquae</w></s>')
    assert found("[ CASE genitive ]", [tmp_path / "a.xml", TAGS]) == [
        ("rosae", 1, "Ngs"),
        ("aquae", 2, "Ngs"),
    ]


def test_a_misspelled_feature_gets_a_hint():
    with pytest.warns(WorkbenchWarning, match="no structure has the feature 'CAS'.*'Case'"):
        assert query("[ CAS genitive ]", [LATIN]) == []


@pytest.mark.parametrize(
    "pattern", ["", "[ CASE", "[a: ", "<fs><f name='a'><x/></f></fs>", "no.xml"]
)
def test_a_bad_pattern_is_refused(pattern):
    with pytest.raises(WorkbenchError):
        query(pattern, [LATIN])


def test_the_command(run_cli):
    listed = run_cli("query", "[ PERSON 3, NUMBER plural ]", LATIN, "--format", "json")
    line = json.loads(listed.stdout)
    assert (listed.returncode, line["words"], line["line"], line["id"]) == (0, "veniunt", 19, "V3p")
    assert run_cli("query", "[ PERSON 1 ]", LATIN).returncode == 1
    assert run_cli("query", "[ PERSON 3 ]", LATIN, "--format", "tei").stdout.count("<fs ") == 2
