"""The commands that the tutorial leaves out, mistakes, scripts and completion."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.files import resource_folder
from workbench.shell.completion import completions
from workbench.shell.registry import all_commands, split_arguments

AMBIGUOUS = "she followed the cat near the dog"
TEI = '<fs xmlns="http://www.tei-c.org/ns/1.0">{}</fs>'


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text().replace(old, new))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (":tree 2", "VP:3 she head-mod"),
        (":tree #6", "N sg-noun │ N cat │ cat"),
        (":avm 1:2 case", "1:2.HEAD.CASE nom"),
        (":avm #1.HEAD.NUM", "sg"),
        (":avm dog ORTH", '⟨ "dog" ⟩'),
        (":avm agreeing & [ CASE acc ]", "┌ noun"),
        (":edge 1:3", "built by head-comp #3 #17, head-mod #13 #14 part of #19 (spr-head)"),
        (":diff she her", 'she ≠ her at: HEAD.CASE nom ≠ acc ORTH.FIRST "she" ≠ "her"'),
        (":type Inflected", "(type, types.tdl:28) A word that is made from a lexeme"),
        (":type word", "parents lexical, expression children determiner, inflected,"),
        (":type *top*", "children case, head, list"),
        (":glb lexical expression", "word"),
        (":glb sg pl", "None: sg and pl have no common subtype. Both are number."),
        (":hierarchy head 1", "head ├ agreeing … ├ prep └ verb"),
        (":feature case", "CASE (feature, types.tdl:16) introduced by noun value case"),
        (":lex dogs", 'dog (entry, lexicon.tdl:6) ┌ common-noun ┐ └ ORTH ⟨ "dog" ⟩ ┘ Expanded:'),
        (":rule", "rules head-comp head-mod spr-head lexical rules past"),
        (":rule past", "suffix * → ed"),
        (":morph doged", "dog + past (the rules don't apply)"),
        (":apply spr-head 4 #6", "applies → #11 ┌ phrase"),
        (":trace head-mod", "✓ head-mod on [cat] N #6 + [near the dog] PP #14"),
        (":profile", "rule unifications failed edges ms"),
        (":term #1", "node(pronoun, _,"),
        (":term noun", "node(noun, _, _, _)"),
        (":unify noun & [ NUM sg ] [ CASE nom ]", "┌ noun ┐ │ NUM sg │ └ CASE nom ┘"),
        (":unify 1:2.HEAD her.HEAD", "No unifier: CASE: nom against acc"),
        (":subsumes pronoun #1", "yes"),
        (":subsumes #1 pronoun", "no"),
        (":generalize she.HEAD her.HEAD", "┌ noun ┐ │ NUM sg │ └ CASE case ┘"),
        (":check", "0 errors, 0 warnings"),
        (":export udf - 2", "head-mod"),
        (":help :avm", ":avm [ITEM] [PATH] Show a structure"),
        (":tpye", "there is no command :tpye; did you mean :type?"),
        (":t", "did you mean :tree or :trace"),
        (":apply", "RULE is missing; write :apply RULE EDGE..."),
        (":tree 1 2", "too many arguments; write :tree [READING]"),
        (":tree 3", "there is no reading 3: the sentence has 2 readings"),
        (":edge 99", "there is no edge #99: the chart has 19 edges"),
        (":avm 1:2 HEAD.CAES", "HEAD has no feature CAES; did you mean CASE?"),
        (":type nuon", "there is no type nuon; did you mean noun?"),
        (":lex doog", "did you mean dog?"),
        (":unify a.xml b.xml", "there is no file a.xml"),
        (":export tdl types.tdl", "types.tdl is part of the grammar"),
        (":export fsd out.xml", "a parse can't be written as fsd; use one of tree,"),
        (":mrs", "there is no MRS"),
        (":solve A", "this needs a TFS file"),
    ],
)
def test_a_command(shell, line, expected):
    assert expected in " ".join(shell(AMBIGUOUS, line).split())


def test_folding_and_paths_from_the_last_structure(shell):
    assert "[sign …]" in shell(":set rows 8", ":avm past")
    assert "CASE nom" in shell(":unfold")
    assert shell(":avm CASE") == "SPR.FIRST.HEAD.CASE\nnom\n"
    assert shell(":avm HEAD") == "verb\n"


def test_options(shell):
    assert "Type :tree 2 for the next" in shell(":set trees 1", AMBIGUOUS)
    assert "the limit of 3 edges" in shell(":set max-edges 3", AMBIGUOUS)


def test_export_writes_what_was_shown_last(shell):
    shell(AMBIGUOUS, ':export json "all readings.json"', ":tree 2", ":export json one.json")
    assert json.loads(Path("all readings.json").read_text())["readings"] == 2
    assert len(json.loads(Path("one.json").read_text())["results"]) == 1
    assert "sg" in shell(":hierarchy number", ":export dot -")
    assert "noun" not in shell(":export dot -")


def test_a_change_is_noticed_once_and_a_failed_reload_keeps_the_grammar(shell):
    edit("lexicon.tdl", "dog := common-noun", "dog := comon-noun")
    edit("rules.tdl", "head-mod := phrase", "head-mod := phrse")
    assert "Changed: lexicon.tdl, rules.tdl." in shell("the dog barks")
    assert "Changed" not in shell("the dog barks")
    assert "2 errors" in shell(":check")
    failure = shell(":reload")
    assert "the grammar is as it was" in failure
    assert "rules.tdl:11" in failure
    assert "(1 reading)" in shell("the dog barks")


def test_a_grammar_that_never_loaded_can_be_mended_and_reloaded(empty_shell):
    edit("rules.tdl", "head-mod := phrase", "head-mod := phrse")
    assert "did you mean phrase?" in empty_shell(":load .")
    edit("rules.tdl", "phrse", "phrase")
    assert "Loaded tutorial" in empty_shell(":reload")


def test_operations_without_a_grammar(empty_shell):
    for name, value in (("case", "nom"), ("number", "sg")):
        feature = f'<f name="{name}"><symbol value="{value}"/></f>'
        Path(f"{name}.xml").write_text(TEI.format(feature))
    assert empty_shell(":unify case.xml number.xml") == "┌ case   nom ┐\n└ number sg  ┘\n"
    assert empty_shell(":subsumes case.xml number.xml") == "no\n"
    assert "No unifier" in empty_shell(":unify [ A x ] [ A y ]")


def test_an_fsd_holds_also_after_a_reload(empty_shell):
    folder = resource_folder("grammars") / "gpsg"
    suite = f':test "{folder}/suite.txt"'
    assert " 0 different" not in empty_shell(":load gpsg", suite)
    assert " 0 different" in empty_shell(
        f':load gpsg "{folder}/restrictions.xml"', ":reload", suite
    )


def test_a_tfs_network(empty_shell):
    assert empty_shell(":load lists", ":solve APPEND[3: <a>]").count("Solution") == 2
    assert empty_shell("APPEND[1: <a>, 3: <b>]") == "No solution.\n"
    assert "children  APPEND-EMPTY, APPEND-MEMBER" in empty_shell(":type APPEND")


def test_a_script_goes_on_after_a_mistake_and_then_exits_2(run_cli):
    script = "; a comment\n:nonsense\n\nshe barks\n:quit\nher barks\n"
    finished = run_cli("shell", "docs/tutorial", "--echo", stdin=script)
    assert finished.returncode == 2
    assert finished.stderr.startswith("error: there is no command :nonsense")
    assert "tutorial> she barks\nshe barks  (1 reading)" in finished.stdout
    assert "her barks" not in finished.stdout
    assert "\x1b" not in finished.stdout
    assert run_cli("shell", stdin=":help").returncode == 0


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (":gl", ["glb"]),
        ("the do", ["dog"]),
        (":why the C", ["cat"]),
        (":type pre", ["prep", "preposition"]),
        (":rule head-", ["head-comp", "head-mod"]),
        (":lex fo", ["follow"]),
        (":feature S", ["SPR"]),
        (":test su", ["suite.txt"]),
        (":load lis", ["lists"]),
        (":export lat", ["latex"]),
        (":apply past #19", ["#19"]),
        (":avm 1:2 HEAD.", ["CASE", "NUM"]),
        (":avm 1:2 CA", ["CASE"]),
        (":avm dog.SPR.F", ["FIRST"]),
        (":avm H", ["HEAD"]),
        (":origin 1 HEAD.N", ["NUM"]),
        (":unify dog [ HEAD.CASE ac", ["acc"]),
        (":avm 99 ", []),
        (":nonsense a", []),
    ],
)
def test_completion(shell, line, expected):
    shell(AMBIGUOUS)
    assert [each.text for each in completions(shell.session, line)] == expected


def test_a_file_with_a_space_is_completed_in_quotes(shell):
    Path("my suite.txt").touch()
    assert completions(shell.session, ":test my")[0][:2] == ('"my suite.txt"', 2)


def test_arguments_end_at_spaces_outside_descriptions():
    text = 'a & [ B < c, "] d" > ] <! e !>  "f g" #1.H'
    found = [text[start:end] for start, end in split_arguments(text)]
    assert found == ['a & [ B < c, "] d" > ]', "<! e !>", '"f g"', "#1.H"]


WORDS = """0 1 2 #1 #0 1:2 1: 1:99 #1.HEAD. 99999999999999999999 ٣ . .. ~x * \\ " [ ] & < > <! HEAD
    SPR.FIRST noun dog past root *top* string "dog" [A#x] [HEAD#x,SPR#x] dog.ORTH.FIRST html -"""
SAFE_COMMANDS = sorted(all_commands().keys() - {"edit", "export", "load", "reload", "check", "set"})


@settings(max_examples=300)
@given(
    st.sampled_from(SAFE_COMMANDS),
    st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=3), max_size=3),
)
def test_no_line_finds_a_fault_in_the_shell(shell, name, arguments):
    line = " ".join([f":{name}", *arguments])
    assert "\x1b" not in shell("she barks", line)
    assert all(each.replaces <= len(line) for each in completions(shell.session, line))
