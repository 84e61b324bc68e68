"""Reads TDL terms straight into flat equations."""

from __future__ import annotations

from workbench.errors import WorkbenchError
from workbench.formats.positions import Positions
from workbench.formats.quoting import unescape
from workbench.formats.tdl.tokens import (
    END,
    is_docstring,
    is_name,
    is_string,
    token_offset,
    tokenize,
)
from workbench.limits import NESTING, PATH_LENGTH, allow_nesting
from workbench.model.grammar import TOP, Description, Equation, FeaturePath, ListNames

_REFUSALS = {
    "/": "default values (`/`) are not supported",
    "^": "regular expression values (`^...$`) belong to token mapping, which is not supported",
    "|": "disjunction (`|`) is not supported in TDL; use a common supertype",
    "$": "template parameters (`$`) are not supported",
    '"': "this string has no closing quote",
    '"""': 'this docstring has no closing `"""`',
    "#|": "this comment has no closing `|#`",
}


class TermError(Exception):
    """A syntax error at the token with this index."""

    def __init__(self, message: str, index: int) -> None:
        self.message = message
        self.index = index


class _Place:
    """A path, and the tokens met there before: the entries of a lexicon share their tuples."""

    __slots__ = ("equations", "path", "steps")

    def __init__(self, path: FeaturePath) -> None:
        self.path = path
        self.steps: dict[str, _Place] = {}
        self.equations: dict[str, Equation] = {}


class TermReader:
    """Recursive descent. Each method takes the index of its first token and returns the next."""

    def __init__(self, lists: ListNames, top_type: str) -> None:
        self._lists = lists
        self._top_type = top_type
        self._max_nesting = allow_nesting()
        self._max_path_length = PATH_LENGTH.value
        self._root = _Place(())
        self._tokens: list[str] = []
        self._equations: list[Equation] = []

    def read(self, tokens: list[str]) -> tuple[Description, str | None, int]:
        """The body of a definition: its equations, its docstring and the index after it."""
        self._tokens, self._equations = tokens, []
        docstrings: list[str] = []
        index = self._docstrings(0, docstrings)
        if not (docstrings and tokens[index] == "."):
            while True:
                index = self._docstrings(self._term(index, self._root, 0), docstrings)
                if tokens[index] != "&":
                    break
                index = self._docstrings(index + 1, docstrings)
                if tokens[index] == "." and tokens[index - 1] != "&":
                    break
        return tuple(self._equations), "\n".join(docstrings) or None, index

    def supertypes_so_far(self) -> Description:
        """What is worth keeping of a body that had a syntax error."""
        found = tuple(equation for equation in self._equations if equation[:2] == ((), "type"))
        return found or (((), "type", self._top_type),)

    def unexpected(self, index: int, wanted: str) -> TermError:
        token = self._tokens[index]
        refusal = _REFUSALS.get("^" if token[:1] == "^" else "#|" if token[:2] == "#|" else token)
        found = f"`{token[:40]}`" if token else "the end of the definition"
        return TermError(refusal or f"expected {wanted}, found {found}", index)

    def _docstrings(self, index: int, found: list[str]) -> int:
        tokens = self._tokens
        while tokens[index][:1] == '"':
            if is_docstring(tokens[index]):
                found.append(unescape(tokens[index][3:-3]).strip())
            elif is_string(tokens[index]) and tokens[index + 1] == "[":  # the LKB's older style
                found.append(unescape(tokens[index][1:-1]).strip())
            else:
                break
            index += 1
        return index

    def _conjunction(self, index: int, place: _Place, depth: int) -> int:
        index = self._term(index, place, depth)
        while self._tokens[index] == "&":
            index = self._term(index + 1, place, depth)
        return index

    def _term(self, index: int, place: _Place, depth: int) -> int:
        token = self._tokens[index]
        equation = place.equations.get(token)
        if equation is None:
            if depth > self._max_nesting:
                raise TermError(NESTING.refusal("brackets are nested more than {} deep"), index)
            if token == "[":
                return self._features(index + 1, place, depth + 1)
            if token == "<":
                return self._list(index + 1, place, depth + 1)
            if token == "<!":
                return self._difference_list(index + 1, place, depth + 1)
            if "." in token and is_name(token):
                # No path stands here, so the dot is that of `< a.b >` or ends the definition.
                name, _, rest = token.partition(".")
                self._tokens[index : index + 1] = [name, ".", rest]
                return self._term(index, place, depth)
            equation = place.equations[token] = self._atom(index, place.path)
        self._equations.append(equation)
        return index + 1

    def _atom(self, index: int, path: FeaturePath) -> Equation:
        token = self._tokens[index]
        if is_string(token):
            return path, "string", unescape(token[1:-1])
        if token.startswith("@"):
            raise TermError("templates (`@`) are not supported", index)
        if is_name(token):
            return path, "type", token.lower()
        if is_name(token[1:]) and token[0] == "#":
            return path, "tag", token[1:].lower()
        if is_name(token[1:]) and token[0] == "'":
            return path, "string", token[1:]
        raise self.unexpected(index, "a type, a string, a tag, `[` or `<`")

    def _features(self, index: int, place: _Place, depth: int) -> int:
        tokens = self._tokens
        if tokens[index] == "]":
            if place.path:
                self._equations.append((place.path, "type", self._top_type))
            return index + 1
        while True:
            value = place.steps.get(tokens[index]) or self._written_step(index, place)
            while tokens[index + 1] == ".":
                index += 2
                value = self._written_step(index, value)
            index = self._conjunction(index + 1, value, depth)
            if tokens[index] == "]":
                return index + 1
            if tokens[index] != ",":
                raise self.unexpected(index, "`,`, `&` or `]`")
            index += 1

    def _written_step(self, index: int, place: _Place) -> _Place:
        if not is_name(self._tokens[index]):
            raise self.unexpected(index, "a feature")
        return self._step(index, place, self._tokens[index])

    def _step(self, index: int, place: _Place, features: str) -> _Place:
        if features not in place.steps:
            path = place.path + tuple(features.upper().split("."))
            if len(path) > self._max_path_length:
                raise TermError(PATH_LENGTH.refusal("a path or list is longer than {}"), index)
            place.steps[features] = _Place(path)
        return place.steps[features]

    def _members(self, index: int, place: _Place, depth: int) -> tuple[int, _Place]:
        """Reads one or more members, and also returns the place of the rest of the list."""
        while True:
            self._equations.append((place.path, "type", self._lists.cons))
            index = self._conjunction(index, self._step(index, place, self._lists.first), depth)
            place = self._step(index, place, self._lists.rest)
            if self._tokens[index] != "," or self._tokens[index + 1] == "...":
                return index, place
            index += 1

    def _list(self, index: int, place: _Place, depth: int) -> int:
        tokens = self._tokens
        has_members = tokens[index] not in (">", "...")
        if has_members:
            index, place = self._members(index, place, depth)
            index += tokens[index] == ","
        if tokens[index] == "...":
            self._equations.append((place.path, "type", self._lists.list))
            index += 1
        elif tokens[index] == "." and has_members:
            index = self._conjunction(index + 1, place, depth)
        else:
            self._equations.append((place.path, "type", self._lists.null))
        if tokens[index] != ">":
            raise self.unexpected(index, "`,`, `&` or `>`")
        return index + 1

    def _difference_list(self, index: int, place: _Place, depth: int) -> int:
        tag = f"<!{index}"  # no written tag looks like this
        self._equations.append((place.path, "type", self._lists.diff_list))
        end = self._step(index, place, self._lists.front)
        if self._tokens[index] != "!>":
            index, end = self._members(index, end, depth)
        if self._tokens[index] != "!>":
            raise self.unexpected(index, "`&`, another member or `!>`")
        self._equations.append((end.path, "tag", tag))
        self._equations.append((self._step(index, place, self._lists.last).path, "tag", tag))
        return index + 1


def read_description(
    text: str, lists: ListNames, top_type: str = TOP, file: str = "<input>"
) -> Description:
    """The equations of one typed-in term, with or without a final full stop."""
    reader = TermReader(lists, top_type)
    tokens = tokenize(text, 0, len(text))
    try:
        description, _, index = reader.read(tokens)
        index += tokens[index] == "."
        if tokens[index] != END:
            raise reader.unexpected(index, "`&` or the end")
    except TermError as error:
        offset = token_offset(text, 0, len(text), error.index)
        raise WorkbenchError(error.message, Positions(text, file).source(offset)) from None
    return description
