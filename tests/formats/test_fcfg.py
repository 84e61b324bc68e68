import sys

import pytest
from nltk.grammar import FeatureGrammar
from nltk.parse import FeatureChartParser
from nltk.sem.logic import Expression

from workbench import load_grammar
from workbench.errors import WorkbenchWarning
from workbench.formats.fcfg.expressions import simplify_expressions
from workbench.formats.fcfg.grammar import parse_fcfg
from workbench.model.values import String, Structure

# Each grammar comes with sentences that it accepts and sentences that it rejects.
GRAMMARS = {
    "agreement": (
        """
        # a comment
        S -> NP[AGR=?a] VP[AGR=?a]
        NP[AGR=[NUM=sg, PER=3]] -> 'Kim' | \\
            "O'Hara" | 'New' 'York' | 'Kim'
        NP[AGR=[NUM=pl]] -> NP 'and' NP
        VP[AGR=[PER='3']] -> 'quoted'
        VP[AGR=[NUM='sg',]] -> 'sleeps'
        VP[AGR=[NUM=pl]] -> 'sleep'
        """,
        "Kim sleeps|kim sleeps|Kim sleep|Kim quoted|O'Hara and New York and Kim sleep",
    ),
    "slashes": (
        """
        % start S
        NP/NP ->
        S -> NP VP | NP[+WH] S/NP[+WH] | PP S/PP
        S/?x -> NP VP/?x
        VP -> V NP
        VP/?x -> V NP/?x
        NP[+WH] -> 'who'
        NP[-WH] -> 'we'
        PP -> 'there'
        V -> 'see'
        """,
        "who we see|we see|we we see|there we see|we see who|who who see",
    ),
    "tags and lists": (
        """
        S -> A[X=(1)[], Y->(1), L=[?a, ?a]] B[X=(1)[F=c], V=?a]
        A[X=[F=a], Y=[F=a], L=[1, 1]] -> 'same'
        A[X=[F=a], Y=[F=b]] -> 'different'
        A[L=[1, 2]] -> 'unequal'
        A[L=[1, 1, 1]] -> 'long'
        A[X=x] -> 'atom'
        A[X=named[F=a], Y=other[]] -> 'names'
        B[V=1] -> 'one'
        B[V=True] -> 'true' 'value'
        B[V=2] -> 'two'
        """,
        "same one|same two|different one|unequal one|long one|atom one|names one",
    ),
    "logic": (
        r"""
        % start S
        S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
        VP[SEM=<app(?v, ?np)>] -> V[SEM=?v] NP[SEM=?np]
        NP[SEM=<\P.all x.(dog(x) -> P(x))>] -> 'dogs'
        NP[SEM=<\P.exists x.(cat(x) & P(x))>] -> 'cats'
        V[SEM=<\X y.X(\x.see(y,x))>] -> 'see'
        """,
        "dogs see cats|cats see cats|dogs see",
    ),
    "sequences": (
        """
        % start S
        S[SEM=(?a + WHERE + ?b), SET={?c + ?d}] -> A[SEM=?a, SET=?c] A[SEM=?b, SET=?d]
        A[SEM=(?a, (?a, '1')), SET={/}] -> 'very' A[SEM=?a]
        A[SEM='x = 1', SET={b, a}] -> 'a'
        A[SEM=(b + c), SET={a, <dog(kim)>}] -> 'b'
        A[SET={/}] -> 'open'
        """,
        "a b|very b a|b open|a",
    ),
}


def alike(ours, theirs):
    if isinstance(theirs, Expression):
        return Expression.fromstring(ours.text) == theirs
    return ours.text == str(theirs)


@pytest.mark.parametrize("name", GRAMMARS)
def test_readings_and_semantics_are_nltks(tmp_path, name):
    text, sentences = GRAMMARS[name]
    (tmp_path / "grammar.fcfg").write_text(text)
    grammar = load_grammar(tmp_path / "grammar.fcfg")
    parser = FeatureChartParser(FeatureGrammar.fromstring(text))
    counts = set()
    for sentence in sentences.split("|"):
        try:
            trees = list(parser.parse(sentence.split()))
        except ValueError:  # an unknown word
            trees = []
        parse = grammar.parse(sentence)
        assert parse.count == len(trees), sentence
        counts.add(bool(trees))
        for reading, tree in zip(parse.readings, trees, strict=True):
            for feature in {"SEM", "SET"} & tree.label().keys():
                assert alike(reading.structure[feature], tree.label()[feature])
    assert counts == {True, False}


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("S NP", "expected `->`"),
        ("S -> NP[A=1, A=2]", "given twice"),
        ("S -> NP[A=1", "`,` or `]`"),
        ("S -> NP[A->(1)]", "not defined"),
        ("S -> NP[A=<f(x>]", "unbalanced"),
        ("S -> NP[A=([B=c])]", "not supported"),
        ("S -> NP[*mother*=a]", "special feature"),
        ("S -> 'word", "a word in quotes"),
        ("% begin S", "only directive"),
        pytest.param("S -> " + "[A=" * 10_000, "nested", id="deep"),
    ],
)
def test_every_bad_line_is_reported(line, complaint):
    faults = parse_fcfg(f"{line}\nS -> 'a'\n{line}", "test.fcfg").faults
    assert [fault.source.line for fault in faults] == [1, 3]
    assert complaint in faults[0].message


def test_likely_slips_get_warnings():
    faults = parse_fcfg("S[A=<?a(b)>] -> Np[A=<b>]\nNP -> 'a' | ''", "test.fcfg").faults
    assert [fault.severity for fault in faults] == ["warning"] * 3
    assert "no production makes the category Np" in faults[2].message


def test_the_first_mothers_semantics_is_no_condition_on_a_parse():
    grammar = parse_fcfg("S[+FIN, SEM=<?a(b)>] -> S[SEM=?a]", "test.fcfg")
    assert grammar.faults == []
    assert grammar.definitions[-1].description == (((), "type", "S"), (("FIN",), "string", "+"))


def application():
    parts = {"?f": Structure(r"<\x y.see(x,y)>"), "?a": String("y")}
    return Structure("S", {"SEM": Structure("<?f(?a)>", parts), "*slash*": String("-")})


def test_invented_variables_are_numbered_alike_each_time():
    for _ in range(2):
        simplified = simplify_expressions(application())
        assert simplified.features.keys() == {"SEM"}
        assert simplified["SEM"].text == r"\z1.see(y,z1)"


def test_without_nltk_expressions_stay_unreduced(monkeypatch):
    monkeypatch.setitem(sys.modules, "nltk.sem", None)
    with pytest.warns(WorkbenchWarning, match="`nltk` extra"):
        assert simplify_expressions(application())["SEM"].text == r"(\x y.see(x,y))((y))"
