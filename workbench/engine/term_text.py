"""The Prolog term that a structure compiles to, written so that a person can read it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from workbench.engine.parser import Parser
from workbench.engine.store import decode_graph
from workbench.model.values import String, Structure, Value, arc_counts

LEGEND = """\
% node(Type, Identity, Slot...). Types are numbers, shown here by name.
% _{type} is an attributed variable, and _ is a slot that says nothing."""

_FIRST_SLOT = 3
_MAX_INDENT = 60


def write_term(parser: Parser, kind: str, subject: object) -> str | None:
    """The full term of a `type`, an `instance` or an `edge`, as inspection.pl takes them."""
    reply = parser.store.call("inspection", "term_layout", (kind, subject))
    if not reply:
        return None
    graph, layouts = reply
    hierarchy = parser.compiled.hierarchy
    root = decode_graph(graph, hierarchy)[0]
    slots = {
        hierarchy.names[number]: (arity, {argument: feature for feature, argument in places})
        for number, arity, places in layouts
    }
    arcs = arc_counts(root)
    variables: dict[Value, str] = {}

    def pieces(node: Value, depth: int) -> Iterator[str | tuple[Value, int]]:
        if node in variables:
            yield variables[node]
            return
        if arcs[node] > 1:
            variables[node] = f"N{len(variables) + 1}"
        if isinstance(node, Structure) and node.type == hierarchy.top:
            yield variables.get(node, "_")
            return
        yield f"{variables[node]} = " if node in variables else ""
        if isinstance(node, String):
            yield f"node({_quoted(node.text)}, _)"
            return
        assert isinstance(node, Structure) and node.type
        name = node.type if re.fullmatch(r"[a-z]\w*", node.type) else _quoted(node.type)
        name = f"_{{{name}}}" if hierarchy.children(node.type) else name
        arity, features = slots[node.type]
        yield f"node({name}, _" if arity else name
        is_after_value = False
        for argument in range(_FIRST_SLOT, arity + 1):
            value = node.features.get(features.get(argument, ""))
            indent = "\n" + "  " * min(depth + 1, _MAX_INDENT)
            if value is None:
                yield f",{indent}_" if is_after_value else ", _"
            else:
                yield f",{indent}/* {features[argument]} */ "
                yield value, depth + 1
            is_after_value = value is not None
        yield ")" if arity else ""

    text = []
    pending: list[str | tuple[Value, int]] = [(root, 0)]
    while pending:
        piece = pending.pop()
        if isinstance(piece, str):
            text.append(piece)
        else:
            pending += reversed(list(pieces(*piece)))
    return f"{LEGEND}\n{''.join(text)}\n"


def _quoted(text: str) -> str:
    return "'" + "".join(map(_escaped, text)) + "'"


def _escaped(character: str) -> str:
    if not character.isprintable():
        return f"\\x{ord(character):x}\\"
    return f"\\{character}" if character in "\\'" else character
