"""Logical expressions, tuples and sets as feature values.

The parser only collects them: each is a type, named by its text, with a feature for each of
its variables. They are put together and simplified here, once a reading is asked for.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping
from functools import lru_cache
from itertools import count
from typing import Any

from workbench.errors import WorkbenchWarning
from workbench.formats.fcfg.syntax import (
    NAME,
    SLASH,
    LineReader,
    Logic,
    Sequence,
    Term,
    Variable,
    atom_text,
)
from workbench.model.recursion import Recursive, run
from workbench.model.values import String, Structure, Value, nodes

NO_SLASH = "-"

_VARIABLE = re.compile(r"\?\w+")
_INVENTED_VARIABLE = re.compile(r"\b(z|F|e0)\d+\b")


def template_name(term: Term) -> str:
    """The text of an expression, the same for equal tuples and sets; it reads back as a value."""
    if isinstance(term, Logic):
        return f"<{term.text}>"
    if isinstance(term, Variable):
        return term.name
    if not isinstance(term, Sequence):
        assert isinstance(term, str)
        is_bare = re.fullmatch(r"-?[0-9]+|[^\W\d]\w*", term) and term not in ("True", "False")
        return {"+": "True", "-": "False"}.get(term) or (term if is_bare else repr(atom_text(term)))
    term = _joined(term)
    members = [template_name(member) for member in term.members]
    members = sorted(set(members)) if term.brackets == "{}" else members
    inside = (
        " + ".join(members) + " +" * (len(members) == 1) if term.is_joined else ", ".join(members)
    )
    return term.brackets[0] + inside + term.brackets[1]


def variables_of(term: Term) -> list[str]:
    """The feature variables in an expression, each once."""
    if isinstance(term, Sequence):
        return list(dict.fromkeys(name for part in term.members for name in variables_of(part)))
    if isinstance(term, Logic):
        return list(dict.fromkeys(_VARIABLE.findall(term.text)))
    return [term.name] if isinstance(term, Variable) else []


def simplify_expressions(structure: Structure) -> Structure:
    """A copy of a parser's result as NLTK shows it, with each expression as a `String`."""
    evaluator = _Evaluator()
    copies: dict[Value, Value] = {}
    pending: list[Structure] = []

    def copy(node: Value) -> Value:
        if node not in copies:
            if not isinstance(node, Structure):
                copies[node] = node
            elif _is_expression(node):
                copies[node] = String(evaluator.text(node))
            else:
                name = node.features.get(NAME)
                copies[node] = Structure(name.text if isinstance(name, String) else node.type)
                pending.append(node)
        return copies[node]

    result = copy(structure)
    while pending:
        original = pending.pop()
        target = copies[original]
        assert isinstance(target, Structure)
        for feature, value in original.features.items():
            is_default = feature == SLASH and isinstance(value, String)
            if feature != NAME and not is_default:
                target.features[feature] = copy(value)
    return result if isinstance(result, Structure) else structure


def category_label(structure: Structure) -> str:
    """The label of a simplified category in a tree, such as `S/NP`."""
    chain = [structure]
    while isinstance(slash := chain[-1].features.get(SLASH), Structure) and slash not in chain:
        chain.append(slash)
    return "/".join("?" if (link.type or "*")[0] == "*" else str(link.type) for link in chain)


def _is_expression(node: Value) -> bool:
    return isinstance(node, Structure) and (node.type or "").startswith(("<", "(", "{"))


class _Evaluator:
    """Works out expressions from the inside out, each node once."""

    def __init__(self) -> None:
        self._terms: dict[Value, Term | None] = {}

    def text(self, node: Structure) -> str:
        text = _show(run(self._term(node)) or "")
        # NLTK numbers the variables that it invents from a counter that never restarts.
        written = " ".join(part.type or "" for part in nodes(node) if isinstance(part, Structure))
        kept = {match[0]: match[0] for match in _INVENTED_VARIABLE.finditer(written)}

        def renumber(match: re.Match[str]) -> str:
            names = (f"{match[1]}{number}" for number in count(1))
            return kept.setdefault(match[0], next(n for n in names if n not in kept.values()))

        return _INVENTED_VARIABLE.sub(renumber, text) if "<" in written else text

    def _term(self, node: Value) -> Recursive[Term | None]:
        """None where a variable stays unbound, as it does within its own value."""
        if isinstance(node, String):
            return node.text
        if node not in self._terms:
            self._terms[node] = None
            if isinstance(node, Structure) and _is_expression(node):
                bindings = {}
                for variable, value in node.features.items():
                    if (term := (yield self._term(value))) is not None:
                        bindings[variable] = term
                self._terms[node] = _substitute(_template(node.type or ""), bindings)
        return self._terms[node]


@lru_cache(maxsize=4096)
def _template(name: str) -> Term:
    return LineReader(name).value()


def _substitute(term: Term, bindings: Mapping[str, Term]) -> Term:
    if isinstance(term, Variable):
        return bindings.get(term.name, term)
    if isinstance(term, Logic):
        return Logic(_reduce(term.text, {name: _show(value) for name, value in bindings.items()}))
    if not isinstance(term, Sequence):
        return term
    members = (_substitute(member, bindings) for member in term.members)
    # Nesting within a result is kept as text, so that it never gets deep.
    flat = (_flattened(member) for member in members)
    return _joined(term._replace(members=tuple(flat)))


def _flattened(term: Term) -> Term:
    if not isinstance(term, Sequence):
        return term
    parts = (Logic(_show(part)) if isinstance(part, Sequence) else part for part in term.members)
    return term._replace(members=tuple(parts))


def _joined(sequence: Sequence) -> Sequence:
    """Carries out a concatenation or a union, as far as its variables allow."""
    if not sequence.is_joined:
        return sequence
    members = sequence.members
    for splices_joined in True, False:
        members = tuple(
            inner
            for member in members
            for inner in (
                member.members
                if isinstance(member, Sequence)
                and (member.brackets, member.is_joined) == (sequence.brackets, splices_joined)
                else [member]
            )
        )
        if splices_joined and any(isinstance(member, Variable) for member in members):
            return sequence._replace(members=members)
    return Sequence(sequence.brackets, members)


def _show(term: Term) -> str:
    if isinstance(term, Logic):
        return term.text
    if not isinstance(term, Sequence):
        return atom_text(term) if isinstance(term, str) else template_name(term)
    members = [_show(member) for member in term.members]
    if term.brackets == "{}":
        members = sorted(set(members)) or ["/"]
    return term.brackets[0] + ("+" if term.is_joined else ", ").join(members) + term.brackets[1]


def _reduce(text: str, bindings: Mapping[str, str]) -> str:
    """Substitutes and beta-reduces with NLTK; where that can't be done, only substitutes."""
    try:
        from nltk.sem import logic
    except ImportError:
        problem = "install the `nltk` extra to have logical expressions simplified"
    else:
        try:
            values = {logic.Variable(name): _parse(value) for name, value in bindings.items()}
            return str(_parse(text).substitute_bindings(values))
        except (logic.LogicalExpressionException, RecursionError, ValueError) as error:
            problem = f"NLTK cannot simplify <{text[:200]}>: {str(error).splitlines()[0]}"
    warnings.warn(problem, WorkbenchWarning, stacklevel=1)
    return _VARIABLE.sub(lambda name: f"({bindings.get(name[0], name[0])})", text)


@lru_cache(maxsize=4096)
def _parse(text: str) -> Any:
    from nltk.sem.logic import Expression

    return Expression.fromstring(text)
