"""Small grammars in which each way to fail can be seen, and ways to read explanations."""

CONFIG = """\
grammar-top := "grammar.tdl".
orth-path := ORTH.
parsing-roots := root.
deleted-daughters := ARGS.
irregular-forms := "irregs.tab".
"""

TYPES = """\
string := *top*.
list := *top*.
null := list.
cons := list & [ FIRST *top*, REST list ].
diff-list := *top* & [ LIST list, LAST list ].
number := *top*.
sg := number.
pl := number.
case := *top*.
nom := case.
acc := case.
bool := *top*.
+ := bool.
- := bool.
head := *top*.
agreeing := head & [ NUM number ].
noun := agreeing & [ CASE case, INDEX number ].
det := agreeing.
verb := head.
prep := head & [ PRED string ].
sign := *top* & [ HEAD head, SPR list, COMPS list, GAP diff-list, DONE bool, ARGS list ].
lexical := sign & [ ORTH list, GAP <! !> ].
word := lexical & [ DONE + ].
stem := lexical & [ DONE - ].
inflected := sign &
  [ HEAD #head, SPR #spr, COMPS #comps, GAP #gap, DONE +,
    ARGS < [ HEAD #head, SPR #spr, COMPS #comps, GAP #gap, DONE - ] > ].
common-noun := stem &
  [ HEAD noun & [ NUM #n, INDEX #n ], SPR < [ HEAD det & [ NUM #n ] ] >, COMPS < > ].
pronoun := word & [ HEAD noun & [ NUM #n, INDEX #n ], SPR < >, COMPS < > ].
determiner := word & [ HEAD det, SPR < >, COMPS < > ].
preposition := word & [ HEAD prep, SPR < >, COMPS < [ HEAD noun, SPR < > ] > ].
verb-stem := stem &
  [ HEAD verb, SPR < [ HEAD noun & [ NUM #n, INDEX #n ], SPR < > ] > ].
finite := inflected & [ HEAD verb ].
finite :+ [ SPR < [ HEAD.CASE nom ] > ].
phrase := sign & [ DONE + ].
"""

ENTRIES = """\
this := determiner & [ ORTH < "this" >, HEAD.NUM sg ].
these := determiner & [ ORTH < "these" >, HEAD.NUM pl ].
she := pronoun & [ ORTH < "she" >, HEAD [ NUM sg, CASE nom ] ].
her := pronoun & [ ORTH < "her" >, HEAD [ NUM sg, CASE acc ] ].
dog := common-noun & [ ORTH < "dog" > ].
on := preposition & [ ORTH < "on" >, HEAD.PRED "on" ].
of := preposition & [ ORTH < "of" >, HEAD.PRED "of" ].
bark := verb-stem & [ ORTH < "bark" >, COMPS < > ].
see := verb-stem & [ ORTH < "see" >, COMPS < [ HEAD noun, SPR < > ] > ].
rely := verb-stem & [ ORTH < "rely" >, COMPS < [ HEAD.PRED "on", COMPS < > ] > ].
"""

LEXICAL_RULES = """\
singular := inflected & [ HEAD noun & [ NUM sg ] ].
plural := %suffix (* s) inflected & [ HEAD noun & [ NUM pl ] ].
present-pl := finite & [ SPR < [ HEAD.NUM pl ] > ].
present-sg := %suffix (* s) (y ies) finite & [ SPR < [ HEAD.NUM sg ] > ].
past := %suffix (* ed) (e ed) finite.
"""

RULES = """\
spr-head := phrase &
  [ HEAD #head, SPR < >, COMPS < >, GAP #gap,
    ARGS < #spr & [ DONE +, GAP <! !> ],
           [ DONE +, HEAD #head, SPR < #spr >, COMPS < >, GAP #gap ] > ].
head-comp := phrase &
  [ HEAD #head, SPR #spr, COMPS < >, GAP #gap,
    ARGS < [ DONE +, HEAD #head, SPR #spr, COMPS < #comp > ], #comp & [ DONE +, GAP #gap ] > ].
gap := phrase &
  [ HEAD #head, SPR #spr, COMPS < >, GAP <! #comp !>,
    ARGS < [ DONE +, HEAD #head & verb, SPR #spr, COMPS < #comp > ] > ].
"""

MAIN = """\
:begin :type. :include "types". :end :type.
:begin :instance :status lex-entry. :include "entries". :end :instance.
:begin :instance :status lex-rule. :include "inflection". :end :instance.
:begin :instance :status rule. :include "rules". :end :instance.
:begin :instance.
root := phrase & [ HEAD verb, SPR < >, COMPS < >, GAP <! !> ].
:end :instance.
"""

FCFG = """\
% start S
S -> NP[NUM=?n, CASE=nom] VP[NUM=?n]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]
NP[NUM=sg, CASE=nom] -> 'she'
NP[NUM=sg, CASE=acc] -> 'her'
VP[NUM=?n] -> V[NUM=?n, OBJECTS=0]
VP[NUM=?n] -> V[NUM=?n, OBJECTS=2] NP[CASE=acc] NP[CASE=acc]
Det[NUM=pl] ->
Det[NUM=sg] -> 'a'
N[NUM=sg] -> 'dog'
N[NUM=pl] -> 'dogs'
V[NUM=sg, OBJECTS=0] -> 'barks'
V[NUM=pl, OBJECTS=0] -> 'bark'
V[NUM=sg, OBJECTS=2] -> 'gives'
"""


def write_tdl_grammar(folder):
    files = {
        "config.tdl": CONFIG,
        "grammar.tdl": MAIN,
        "types.tdl": TYPES,
        "entries.tdl": ENTRIES,
        "inflection.tdl": LEXICAL_RULES,
        "rules.tdl": RULES,
        "irregs.tab": '"\nsaw past see\n"\n',
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def write_fcfg_grammar(folder):
    (folder / "dogs.fcfg").write_text(FCFG)
    return folder / "dogs.fcfg"


def line_of(text, beginning):
    return next(n for n, line in enumerate(text.split("\n"), 1) if line.startswith(beginning))


def blamed(value):
    """A traced value, then each of its definitions with the entry or rule that brought it in."""
    return value.text, [(origin.definition.name, origin.instance.name) for origin in value.origins]
