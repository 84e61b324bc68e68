"""Writes a TDL grammar of a few lines, with a file for each kind of definition."""

BASE = """\
string := *top*.
list := *top*.
null := list.
cons := list & [ FIRST *top*, REST list ].
category := *top*.
n := category.
v := category.
s := category.
sign := *top* & [ STEM list, CAT category, VAL *top*, ARGS list ].
"""

MAIN = """\
:begin :type. :include "base". :include "types". :end :type.
:begin :instance :status lex-entry. :include "entries". :end :instance.
:begin :instance :status lex-rule. :include "lexical". :end :instance.
:begin :instance :status rule. :include "rules". :end :instance.
:begin :instance. :include "roots". :end :instance.
"""

CONFIG = """\
grammar-top := main.tdl.
parse-node-labels := labels.tdl.
parsing-roots := root.
deleted-daughters := ARGS.
irregular-forms := irregs.tab.
"""

SCRIPT = """\
(lkb-load-lisp (this-directory) "globals.lsp")
(read-tdl-type-files-aux
  (list (lkb-pathname (this-directory) "base.tdl") (lkb-pathname (this-directory) "types.tdl")))
(read-tdl-lex-file-aux (lkb-pathname (this-directory) "entries.tdl"))
(read-tdl-grammar-file-aux (lkb-pathname (this-directory) "rules.tdl"))
(read-tdl-psort-file-aux (lkb-pathname (this-directory) "roots.tdl"))
(read-tdl-parse-node-file-aux (lkb-pathname (this-directory) "labels.tdl"))
"""

GLOBALS = """\
(defparameter *toptype* '*top*)
(defparameter *list-type* 'list)
(defparameter *empty-list-type* 'null)
(defparameter *list-head* '(first))
(defparameter *list-tail* '(rest))
(defparameter *orth-path* '(stem))
(defparameter *start-symbol* 'root)
"""

ENTRIES = """\
kim := sign & [ STEM < "kim" >, CAT n ].
sleep := sign & [ STEM < "sleep" >, CAT v ].
"""

RULES = "clause := sign & [ CAT s, ARGS < [ CAT n ], [ CAT v ] > ].\n"


def write_grammar(folder, *, config="", globals="", irregulars="", **more):
    """A grammar of "kim sleep", with more text at the start of the files named in `more`.

    The folder loads as an ACE grammar, and its file `script` as an LKB grammar.
    """
    usual = dict.fromkeys(["types", "lexical", "labels"], "")
    usual |= {"entries": ENTRIES, "rules": RULES, "roots": "root := sign & [ CAT s ].\n"}
    assert more.keys() <= usual.keys()
    files = {f"{name}.tdl": f"{more.get(name, '')}\n{text}" for name, text in usual.items()}
    files |= {"base.tdl": BASE, "main.tdl": MAIN, "config.tdl": CONFIG + config}
    files |= {"script": SCRIPT, "globals.lsp": GLOBALS + globals, "irregs.tab": irregulars}
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def bracketed(derivation):
    """A derivation as `rule(daughter daughter)`."""
    inner = " ".join(map(bracketed, derivation.daughters))
    return f"{derivation.name}({inner})" if inner else derivation.name


def derivations(grammar, sentence):
    return sorted(bracketed(reading.derivation) for reading in grammar.parse(sentence).readings)
