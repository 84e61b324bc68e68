import pickle
import warnings

import pytest
from delphin import tdl
from hypothesis import given
from hypothesis import strategies as st

from workbench.errors import WorkbenchError
from workbench.formats.tdl.statements import Include, parse_tdl
from workbench.formats.tdl.terms import read_description
from workbench.model.grammar import TOP, Affix, ListNames

LISTS = ListNames()


def parse(text, role="type"):
    return parse_tdl(text, "test.tdl", role, LISTS, TOP)


def definition(text):
    file = parse(text)
    assert [fault for fault in file.faults if fault.severity == "error"] == []
    [only] = file.statements
    return only


def equations(text):
    return [(".".join(path), kind, name) for path, kind, name in read_description(text, LISTS)]


def test_names_ignore_case_and_strings_keep_it():
    assert equations('Noun & [ agr.Per #X & 3RD, orth "Kim", key \'sym ]') == [
        ("", "type", "noun"),
        ("AGR.PER", "tag", "x"),
        ("AGR.PER", "type", "3rd"),
        ("ORTH", "string", "Kim"),
        ("KEY", "string", "sym"),
    ]


def test_an_empty_structure_keeps_its_path():
    assert equations("a & [ ] & [ A [] ]") == [("", "type", "a"), ("A", "type", TOP)]


@pytest.mark.parametrize(
    ("text", "rest"),
    [
        ("< a >", ("REST", "type", "*null*")),
        ("< a, ... >", ("REST", "type", "*list*")),
        ("< a . #r >", ("REST", "tag", "r")),
        ("<a.b>", ("REST", "type", "b")),
    ],
)
def test_the_ends_of_lists(text, rest):
    assert equations(text) == [("", "type", "*cons*"), ("FIRST", "type", "a"), rest]


@pytest.mark.parametrize(
    "text",
    [
        'a := b """Doc.""" & [ F c ].',
        'a := """Doc.""" b & [ F c ].',
        'a := b & """Doc.""" [ F c ].',
        'a := b & [ F c ]\n"""\nDoc.\n""".',
        'a := b & "Doc." [ F c ].',
    ],
)
def test_a_docstring_may_stand_around_any_term(text):
    assert definition(text).docstring == "Doc."
    assert definition(text).description == definition("a := b & [ F c ].").description


def test_operators_inside_comments_strings_and_docstrings_are_text():
    text = '#| x := #| y |# z. |#\n; p := q.\na :< b & [ F ":= % ;\\"" ] """\nc := "d".\n""".'
    found = definition(text)
    assert (found.name, found.source.line) == ("a", 3)
    assert found.description[1] == (("F",), "string", ':= % ;"')


def test_addenda_and_definitions_without_a_supertype():
    statements = parse('a :+ """More.""". b:=c.d:=[ F . G e ].').statements
    assert [(each.name, each.is_addendum, each.supertypes) for each in statements] == [
        ("a", True, ()),
        ("b", False, ("c",)),
        ("d", False, ()),
    ]


def test_environments_give_roles():
    file = parse(
        ':begin :instance :status lex-entry. a := b. :include "more".\n'
        ":begin :type. c := d. :end :type. :end :instance.\n"
        ":begin :instance :status generic-lex-entry. e := f. :end :instance."
    )
    assert file.faults == []
    assert [each.role for each in file.statements] == ["entry", "entry", "type", "instance"]
    assert isinstance(file.statements[1], Include)


def test_affixes_and_letter_sets():
    file = parse(
        '%(letter-set (!p ab\\)";))\n%(wild-card (?v aeiou))\n'
        'r := ; comment\n%suffix (!p !p;) (* \\)")\n rule.'
    )
    assert file.faults == []
    assert file.letter_sets == {"!p": 'ab)";', "?v": "aeiou"}
    assert file.statements[0].affix == Affix("suffix", (("!p", "!p;"), ("*", '\\)"')))


@pytest.mark.parametrize(
    ("broken", "complaint"),
    [
        ("x := y & [ F a G b ].", "expected `,`, `&` or `]`, found `G`"),
        ("x := y & [ F a ]", "the final `.`"),
        ("x := y & [ F < a ].", "`>`"),
        ('x := y & [ F "a ].', "no closing quote"),
        ("x := y & [ F /a ].", "default values"),
        ("x := y & [ F ^a+:$ ].", "regular expression"),
        ("x := y & [ F a | b ].", "disjunction"),
        ("x := y & [ F #agr, G #arg & #agr ].", "`#arg` is used only once"),
        ("x := y. stray", "found `stray`"),
        ("x := %suffix y.", "after `%suffix`"),
        (":include lexicon.", '`:include "file".`'),
        (":end :type.", "has no `:begin`"),
        ("%(letter-set !c)", "letter-set"),
        (":begin :instance :status token-mapping-rule. x := ^a$. :end :instance.", "token mapping"),
        pytest.param("x := " + "[ F " * 10_000 + "y" + "]" * 10_000 + ".", "nested", id="deep"),
        pytest.param("x := < " + "y, " * 10_000 + "y >.", "longer than", id="long"),
    ],
)
def test_a_fault_has_its_line_and_reading_goes_on(broken, complaint):
    file = parse(f'a := b.\n{broken}\nc := d & [ F "e" ].\n')
    [fault] = file.faults
    assert complaint in fault.message
    assert fault.source.line == 2
    assert file.statements[-1][:3] == definition('c := d & [ F "e" ].')[:3]


def test_an_unclosed_comment_is_one_fault():
    [fault] = parse("a := b.\n" + "#| c := d.\n" * 5000).faults
    assert (fault.message, fault.source.line) == ("this comment has no closing `|#`", 2)


def test_a_broken_type_stays_defined():
    assert parse("x := y & z & [ F ].").statements[0].supertypes == ("y", "z")


def test_a_typed_in_term_reports_its_column():
    with pytest.raises(WorkbenchError, match=r"<input>:1:9: expected `&` or the end"):
        read_description("[ A b ] c", LISTS)


def test_a_file_can_be_cached():
    file = parse('a := %prefix (* un) b. :include "c". d')
    assert pickle.loads(pickle.dumps(file)) == file


def _compound(inner):
    conjunction = st.lists(inner, min_size=1, max_size=2).map(" & ".join)
    members = st.lists(conjunction, min_size=1, max_size=3).map(", ".join)
    pairs = st.dictionaries(st.sampled_from(["A", "b-c", "--D.E"]), conjunction, min_size=1)
    return st.one_of(
        pairs.map(lambda found: "[ " + ", ".join(f"{k} {v}" for k, v in found.items()) + " ]"),
        st.builds("< {}{} >".format, members, st.sampled_from(["", ", ...", " . #rest"])),
        members.map("<! {} !>".format),
    )


ATOMS = ["a", "Na+b", "*top*", "3sg", "+", "#x", '"Kim"', '"a\\"b"', "[ ]", "< >", "<! !>"]
TERMS = st.recursive(st.sampled_from([*ATOMS, "< ... >"]), _compound, max_leaves=12)


def pydelphin_equations(term, path):
    """Like ours, with the tag of a difference list named after its path."""
    if isinstance(term, tdl.Conjunction):
        for part in term.terms:
            yield from pydelphin_equations(part, path)
    elif isinstance(term, tdl.String):
        yield path, "string", str(term).replace('\\"', '"')
    elif isinstance(term, tdl.TypeIdentifier):
        yield path, "type", str(term).lower()
    elif isinstance(term, tdl.Coreference):
        yield path, "tag", term.identifier
    elif isinstance(term, tdl.ConsList | tdl.DiffList):
        yield from pydelphin_list(term, path)
    elif not term.features():
        yield path, "type", TOP
    else:
        for feature, value in term.features():
            yield from pydelphin_equations(value, (*path, *feature.upper().split(".")))


def pydelphin_list(term, path):
    members = term.values()
    if isinstance(term, tdl.DiffList):
        yield path, "type", LISTS.diff_list
        yield (*path, "LAST"), "tag", "end"
        path, end = (*path, "LIST"), tdl.Coreference("end")
    elif members and term.terminated and term._last_path and term[term._last_path] is not None:
        *members, end = members
    else:
        end = tdl.TypeIdentifier(LISTS.null if term.terminated else LISTS.list)
    for member in members:
        yield path, "type", LISTS.cons
        yield from pydelphin_equations(member, (*path, "FIRST"))
        path = (*path, "REST")
    yield from pydelphin_equations(end, path)


@given(TERMS)
def test_terms_mean_what_they_do_to_pydelphin(tmp_path, term):
    text = f"name := parent & [ F {term} ]."
    (tmp_path / "term.tdl").write_text(text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        [(_, theirs, _)] = tdl.iterparse(tmp_path / "term.tdl")
    ours = {
        (path, kind, "end" if name.startswith("<!") else name)
        for path, kind, name in definition(text).description
    }
    assert ours == set(pydelphin_equations(theirs.conjunction, ()))
