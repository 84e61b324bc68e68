import random
import re

import pytest

from workbench import check_grammar
from workbench.errors import WorkbenchError
from workbench.formats.delphin.repp import Tokenizer
from workbench.formats.grammars import is_grammar, locate_grammar, read_grammar
from workbench.model.grammar import IrregularForm

FILES = {
    "ace/config.tdl": """; The main file.
grammar-top := "../top.tdl".
include "shared.tdl".
parse-node-labels := "../labels.tdl".
irregular-forms := ../irregs.tab.
preprocessor := "../main.rpp". preprocessor-modules := ../clitics.rpp.
variable-property-mapping := "../semi.vpm".
parsing-roots := Root
  fragment.  ; two of them
:begin :config LKB.
parsing-roots := other.
:end :config.
chart-dependencies := "SYNSEM KEY" "synsem.head".
semantics-path := SYNSEM CONT.
invent-ltop := yes.""",
    "ace/shared.tdl": "orth-path := ORTH LIST.\nparsing-roots := overridden.\ncons-type := cons.\n",
    "top.tdl": """:begin :type. :include "types". :end :type.
:begin :instance :status lex-rule. :include "inflection.tdl". :end :instance.
:begin :instance. :include "labels". :end :instance.
""",
    "types.tdl": "list := *top*.\ncons := list & [ FIRST *top*, SEM *top* ].\n"
    'sign := *top* & [ ORTH < "é" > ].\n',
    "inflection.tdl": "%(letter-set (!c bd))\npast_rule :=\n%suffix (* ed) (!c !c!ced)\nsign.\n",
    "labels.tdl": 's := [ LNAME "S" ].\nslash := [ META-PREFIX "/" ].\n',
    "irregs.tab": '"\n; comment\nate PAST_RULE eat\n"\n',
    "main.rpp": ":[ \\t]+\n>clitics\n>unused\n<stops.rpp\n",
    "stops.rpp": "!\\.$\t .\n",
    "clitics.rpp": "!n't\t n't\n",
    "semi.vpm": "event <> e\nE.TENSE : TENSE\n  * <> *\n",
    "lkb/script": """#| nested #| comment |# |#
(lkb-load-lisp (this-directory) "globals.lsp")
(lkb-load-lisp (this-directory) "absent.lsp" t)
(read-tdl-type-files-aux (list #+:other "no.tdl" (lkb-pathname (parent-directory) "types.tdl")))
(if *lexdb* (connect) (read-morph-file-aux (lkb-pathname (parent-directory) "inflection.tdl")))
(load-irregular-spellings (list (lkb-pathname (parent-directory) "irregs.tab")))
(defun hook () (error "never run"))
(run-shell-command "false")
""",
    "lkb/globals.lsp": """(def-lkb-parameter *toptype* '*top* "doc")
(defparameter *list-type* 'list) (setf *list-head* '(first) lkb::*orth-path* '(orth))
(defparameter *initial-semantics-path* `(,(vsym "SEM")))
(defparameter *psoa-liszt-path* (append *initial-semantics-path* (list (vsym "RELS"))))
(defparameter *punctuation-characters* '(#\\space #\\; #\\( #\\ideographic_full_stop))
""",
    "toy.fcfg": """% start S
S[SEM=<?a(?b)>]/?x -> NP[+WH, A=(1)[B='c'], D->(1), E=[1, 2]] 'and' VP[S={a, ?b}] | \\
  'word'
NP[T=(?a + b)] ->
VP -> "goes"
""",
}


@pytest.fixture
def write(tmp_path):
    def write(changes=None, encode=str.encode):
        for name, text in (FILES | (changes or {})).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(encode(text))
        return tmp_path

    return write


def test_an_ace_configuration(write):
    grammar = read_grammar(locate_grammar(write()))
    settings = grammar.settings
    assert grammar.faults == []
    assert [(each.name, each.role) for each in grammar.definitions[2:]] == [
        ("sign", "type"),
        ("past_rule", "lexical-rule"),
        ("s", "label"),
        ("slash", "label"),
    ]
    assert ((("ORTH",), "type", "cons")) in grammar.definitions[2].description
    assert grammar.irregular_forms == [IrregularForm("ate", "past_rule", "eat")]
    assert settings.roots == ("root", "fragment")
    assert (settings.orthography_path, settings.label_path) == (("ORTH", "LIST"), ("LNAME",))
    assert settings.chart_dependencies == ((("SYNSEM", "KEY"), ("SYNSEM", "HEAD")),)
    assert settings.semantics.invents_top
    assert settings.semantics.property_mapping == FILES["semi.vpm"]
    tokens = Tokenizer(settings).tokenize("I\u00a0don't.")
    assert [token.form for token in tokens] == ["I", "do", "n't", "."]
    assert tokens[1] == ("do", 2, 4)


def test_an_lkb_script(write):
    grammar = read_grammar(write() / "lkb/script")
    settings = grammar.settings
    [note] = grammar.faults
    assert (note.severity, note.source.line) == ("warning", 7)
    assert note.message.endswith("defun, run-shell-command")
    assert [each.role for each in grammar.definitions] == [
        *["type"] * 3,
        "lexical-rule",
        "instance",
    ]
    assert (settings.roots, settings.lists.cons) == (("sign",), "cons")
    assert settings.semantics.relations == ("SEM", "RELS")
    assert len(grammar.irregular_forms) == 1
    assert [token.form for token in Tokenizer(settings).tokenize("a-b;c。")] == ["a-b", "c"]


@pytest.mark.parametrize("main", ["ace/config.tdl", "lkb/script", "toy.fcfg"])
@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip().replace("é", "e\u0301").encode(),
    ],
    ids=["mark", "utf-16", "returns", "decomposed"],
)
def test_files_as_people_save_them(write, main, encode):
    expected = read_grammar(write() / main)
    found = read_grammar(write(encode=encode) / main)
    assert (found.definitions, found.faults) == (expected.definitions, expected.faults)
    assert found.irregular_forms == expected.irregular_forms


@pytest.mark.parametrize(
    ("file", "addition", "complaint"),
    [
        ("types.tdl", ':include "top".', "top.tdl -> types.tdl -> top.tdl"),
        ("types.tdl", ':include "absent".', "absent.tdl: cannot read"),
        ("types.tdl", "t := %suffix (* s) sign.", "only a lexical rule"),
        ("inflection.tdl", "r := %suffix (!x !xs) sign.", "undefined letter set `!x`"),
        ("ace/shared.tdl", 'include "config.tdl".', "includes itself"),
        ("ace/shared.tdl", "token-mapping := enabled.", "token mapping"),
        ("ace/shared.tdl", "ortho-max-rules := many.", "is a number"),
        ("ace/shared.tdl", "enable-icons := perhaps.", "`yes` or `no`"),
        ("ace/shared.tdl", "list-type := list\nnull-type := null.", "no final `.`"),
        ("irregs.tab", "went go", "a form, a rule and a stem"),
        ("irregs.tab", "went PAST go", "`past` are ignored"),
        ("stops.rpp", "!(a\tb", "not valid REPP"),
        ("main.rpp", "<main.rpp", "include each other"),
        ("semi.vpm", "a b <> c", "1 value"),
    ],
)
def test_a_fault_names_its_file_and_line(write, file, addition, complaint):
    folder = write({file: FILES[file] + addition})
    fault = read_grammar(locate_grammar(folder)).faults[0]
    assert complaint in fault.message
    assert fault.source[:2] == (str(folder / file), FILES[file].count("\n") + 1)


def test_a_file_name_with_a_decomposed_accent(write):
    folder = write({"types.tdl": ':include "cafe\u0301".', "cafe\u0301.tdl": "found := *top*."})
    assert read_grammar(locate_grammar(folder)).definitions[0].name == "found"


def test_a_wrong_name_for_the_rest_of_a_list_is_a_fault(write):
    types = (
        "list := *top*. *null* := list. cons := list & [ FIRST *top*, REST list ].\n"
        "string := *top*. sign := *top* & [ ORTH list, ARGS list ]."
    )
    rules = "r := sign & [ ARGS.FIRST sign ].\ns := sign & [ ARGS < sign > ]."
    folder = write({"types.tdl": types, "inflection.tdl": rules})
    errors = [fault for fault in check_grammar(folder / "lkb") if fault.severity == "error"]
    assert [fault.source.line for fault in errors] == [2]
    assert "TL" in errors[0].message


def test_locating(write):
    folder = write()
    assert locate_grammar(folder / "lkb") == folder / "lkb/script"
    assert all(is_grammar(folder / name) for name in ("", "toy.fcfg", "lkb/script"))
    assert not any(is_grammar(folder / name) for name in ("semi.vpm", "absent", "x" * 5000))
    with pytest.raises(WorkbenchError, match="no grammar `absent`"):
        locate_grammar("absent")
    [fault] = read_grammar(folder / "types.tdl").faults
    assert "no `grammar-top`" in fault.message


def mutate(text, generator):
    pieces = re.findall(r"\w+|.", text, re.DOTALL)
    spares = [*pieces, *"\"'\\#|()[]<>{}.,:;%!?/=&^$@`\n\t ", '"""', "#|", ":=", "nil", "\u2028"]
    for _ in range(generator.randint(1, 4)):
        start = generator.randrange(len(pieces) + 1)
        end = start + generator.choice([0, 1, 1, 3, 1000])
        pieces[start:end] = generator.choices(spares, k=generator.randint(0, 2))
    return "".join(pieces)


def main_file_for(name):
    if name.endswith(".fcfg"):
        return name
    return "lkb/script" if name.startswith("lkb") else "ace/config.tdl"


@pytest.mark.parametrize("name", FILES)
def test_damaged_files_give_faults_and_never_raise(write, name):
    folder, generator = write(), random.Random(name)
    damaged = 0
    for _ in range(60):
        (folder / name).write_text(mutate(FILES[name], generator), "utf-8")
        faults = read_grammar(folder / main_file_for(name)).faults
        assert all(fault.source for fault in faults)
        damaged += bool(faults)
    assert damaged
