"""Reads TFS networks and queries: the syntax in the appendix of Zajac (1992)."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.files import normalize, read_text
from workbench.formats.positions import Positions
from workbench.formats.tfs.macros import expand_macros, expand_network
from workbench.formats.tfs.tokens import END, Token, tokenize
from workbench.model.network import (
    LISTS,
    ROOT,
    Arc,
    Label,
    Link,
    NetworkText,
    Term,
    TypeDefinition,
)
from workbench.model.source import Source

_EXPRESSION_STARTS = frozenset({"name", "tag", "string", "[", "<"})


def load(path: str | Path) -> NetworkText:
    return loads(read_text(path), str(path))


def loads(text: str, file: str = "<text>") -> NetworkText:
    return expand_network(_Reader(normalize(text), file).network())


def read_query(text: str, macros: Mapping[str, Term], file: str = "<query>") -> Term:
    """Read one expression; the `?` before it and the `.` after it may be left out."""
    return expand_macros(_Reader(normalize(text), file).lone_query(), macros)


class _TermBuilder:
    """Collects what one statement says, and joins the nodes that have the same tag."""

    def __init__(self) -> None:
        self.size = 1
        self.labels: list[Label] = []
        self.arcs: list[Arc] = []
        self.conditions: list[int] = []
        self._tagged: dict[str, int] = {}
        self._joined: dict[int, int] = {}

    def new_node(self) -> int:
        self.size += 1
        return self.size - 1

    def follow(self, node: int, feature: str, source: Source) -> int:
        target = self.new_node()
        self.arcs.append(Arc(node, feature, target, source))
        return target

    def tag(self, node: int, name: str) -> None:
        one, other = self._first(node), self._first(self._tagged.setdefault(name, node))
        if one != other:
            self._joined[max(one, other)] = min(one, other)

    def finish(self, source: Source, text: str) -> Term:
        if self._joined:
            first = self._first
            self.labels = [label._replace(node=first(label.node)) for label in self.labels]
            self.arcs = [
                arc._replace(node=first(arc.node), target=first(arc.target)) for arc in self.arcs
            ]
            self.conditions = [first(node) for node in self.conditions]
        return Term(self.size, self.labels, self.arcs, self.conditions, source, text)

    def _first(self, node: int) -> int:
        while node in self._joined:
            node = self._joined[node]
        return node


class _Reader:
    """Recursive descent with a stack of its own, so that nesting has no limit."""

    def __init__(self, text: str, file: str) -> None:
        self._text = text
        self._tokens = tokenize(text, file)
        self._last = self._next = next(self._tokens)
        self._ahead: deque[Token] = deque()
        self._comments: list[str] = []
        self._lines = Positions(text, file)
        self._network = NetworkText()
        self._term = _TermBuilder()
        self._remaining: list[Callable[[], None]] = []

    def network(self) -> NetworkText:
        while self._next.kind != END:
            if self._next.kind == "?":
                self._query()
            elif self._kind_ahead(1) == "<" and not self._is_defined_by_list():
                self._link()
            elif self._kind_ahead(1) == ":=":
                self._macro()
            else:
                self._definition()
        return self._network

    def lone_query(self) -> Term:
        self._accept("?")
        start = self._next
        self._expression(ROOT)
        term = self._finish(start)
        self._accept(".")
        self._expect(END, "the end of the query")
        return term

    # Statements

    def _query(self) -> None:
        self._take()
        start = self._next
        self._expression(ROOT)
        self._network.queries.append(self._finish(start))
        self._expect(".", "'.' after the query")

    def _is_defined_by_list(self) -> bool:
        """Whether `A <` starts `A <b c>.` or `A <b . #c>.` rather than `A < B.`"""
        distance = 2
        while self._kind_ahead(distance) == "name":
            distance += 1
        if self._kind_ahead(distance) == ".":
            return ">" in (self._kind_ahead(distance + 1), self._kind_ahead(distance + 2))
        if self._kind_ahead(distance) in {"[", "<"}:
            return distance == 2  # Further on, the full stop of a link is missing.
        return self._kind_ahead(distance) in {">", "tag", "string"}

    def _link(self) -> None:
        subtype = self._expect("name", "a type")
        self._take()
        supertype = self._expect("name", "a supertype")
        self._expect(".", f"'.' after {subtype.text} < {supertype.text}")
        self._network.links.append(Link(subtype.text, supertype.text, self._source(subtype)))

    def _macro(self) -> None:
        name = self._expect("name", "the name of a macro")
        self._take()
        self._expression(ROOT)
        self._expect(".", f"'.' after the macro {name.text}")
        if earlier := self._network.macros.get(name.text):
            message = f"the macro {name.text} is already defined at line {earlier.source.line}"
            raise WorkbenchError(message, self._source(name))
        self._network.macros[name.text] = self._finish(name)

    def _definition(self) -> None:
        start = self._next
        self._comments.clear()
        if start.kind == "tag" and self._kind_ahead(1) == "=":
            self._term.tag(ROOT, self._take().text)
            self._take()
        name = self._expect("name", "a definition or a query")
        self._term.labels.append(Label(ROOT, name.text, self._source(name)))
        if self._accept("&") or self._next.kind in _EXPRESSION_STARTS:
            self._expression(ROOT)
        separator = ":-"
        while self._accept(separator):
            self._term.conditions.append(self._term.new_node())
            self._expression(self._term.conditions[-1])
            separator = ","
        self._expect(".", f"'{separator}' or '.' in the definition of {name.text}")
        comment = "\n".join(self._comments)
        definition = TypeDefinition(name.text, self._finish(start), comment or None)
        self._network.definitions.append(definition)

    def _finish(self, start: Token) -> Term:
        end = self._last.offset + 1 if self._last.kind == "." else self._next.offset
        term = self._term.finish(self._source(start), self._text[start.offset : end].rstrip())
        self._term = _TermBuilder()
        return term

    # Expressions. Each method reads a little and pushes what remains to be read.

    def _expression(self, node: int) -> None:
        self._conjunct(node)
        while self._remaining:
            self._remaining.pop()()

    def _conjunct(self, node: int) -> None:
        token = self._take()
        while token.kind == "tag":
            self._term.tag(node, token.text)
            if not (self._accept("=") or self._accept("&")):
                return
            token = self._take()
        self._remaining.append(partial(self._further_conjuncts, node))
        if token.kind == "<":
            self._network.uses_list_notation = True
            self._remaining.append(partial(self._members, node, token))
        elif token.kind == "[":
            self._matrix(node, token)
        elif token.kind in {"name", "string"}:
            self._term.labels.append(
                Label(node, token.text, self._source(token), token.kind == "string")
            )
            if token.kind == "name" and self._next.kind == "[":
                self._matrix(node, self._take())
        else:
            raise self._unexpected(token, "a type, a tag, '[' or '<'")

    def _further_conjuncts(self, node: int) -> None:
        if self._accept("&"):
            self._conjunct(node)

    def _matrix(self, node: int, opening: Token) -> None:
        if not self._accept("]"):
            self._remaining.append(partial(self._pair, node, opening))

    def _pair(self, node: int, opening: Token) -> None:
        feature = self._expect("name", "a feature")
        target = self._term.follow(node, feature.text, self._source(feature))
        self._remaining.append(partial(self._further_pairs, node, opening))
        if self._next.kind == ":-":
            self._split_minus()
        else:
            self._expect(":", f"':' after the feature {feature.text}")
        self._conjunct(target)

    def _split_minus(self) -> None:
        """In `[aux:-]` and `[n:-1]` the minus belongs to the value."""
        mark = self._take()
        if self._next.kind == "name" and self._next.offset == mark.offset + 2:
            self._next = self._next._replace(text="-" + self._next.text)
        else:
            self._ahead.appendleft(self._next)
            self._next = mark._replace(kind="name", text="-")

    def _further_pairs(self, node: int, opening: Token) -> None:
        if self._accept(","):
            self._pair(node, opening)
        else:
            self._close("]", "',' or ']'", opening)

    def _members(self, node: int, opening: Token) -> None:
        token = self._next
        if self._accept(">"):
            self._term.labels.append(Label(node, LISTS.null, self._source(token)))
        elif self._accept("."):
            self._remaining.append(partial(self._close, ">", "'>'", opening))
            self._conjunct(node)
        elif token.kind in _EXPRESSION_STARTS:
            source = self._source(token)
            self._term.labels.append(Label(node, LISTS.cons, source))
            member = self._term.follow(node, LISTS.first, source)
            rest = self._term.follow(node, LISTS.rest, source)
            self._remaining.append(partial(self._members, rest, opening))
            self._conjunct(member)
        else:
            self._close(">", "a member, '.' or '>'", opening)

    def _close(self, kind: str, wanted: str, opening: Token) -> None:
        if not self._accept(kind):
            _, line, column = self._source(opening)
            raise self._unexpected(self._next, f"{wanted} for the {opening} at {line}:{column}")

    # Tokens

    def _kind_ahead(self, distance: int) -> str:
        while len(self._ahead) < distance:
            self._ahead.append(next(self._tokens))
        return self._ahead[distance - 1].kind

    def _take(self) -> Token:
        token = self._last = self._next
        self._next = self._ahead.popleft() if self._ahead else next(self._tokens)
        if token.comment:
            self._comments.append(token.comment)
        return token

    def _accept(self, kind: str) -> bool:
        found = self._next.kind == kind
        if found:
            self._take()
        return found

    def _expect(self, kind: str, wanted: str) -> Token:
        token = self._take()
        if token.kind != kind:
            raise self._unexpected(token, wanted)
        return token

    def _source(self, token: Token) -> Source:
        return self._lines.source(token.offset)

    def _unexpected(self, token: Token, wanted: str) -> WorkbenchError:
        return WorkbenchError(f"expected {wanted}, found {token}", self._source(token))
