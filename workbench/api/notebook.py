"""Lets results and structures draw themselves in Jupyter.

The model knows no views, so importing this module gives values and trees the method that
Jupyter looks for. The API module that hands out another class calls `drawn_in_notebooks` on it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakValueDictionary

from workbench.model.parses import Tree
from workbench.model.values import Structure, Value, nodes

if TYPE_CHECKING:
    from workbench.api.grammar import Grammar
    from workbench.views.style import Style

MAX_READINGS = 20

_Class = TypeVar("_Class", bound=type)
_grammars: WeakValueDictionary[int, Grammar] = WeakValueDictionary()


def drawn_in_notebooks(kind: _Class) -> _Class:
    """A class decorator, for anything that can be exported as HTML."""
    kind._repr_html_ = _as_html  # type: ignore[attr-defined]
    return kind


def remember(grammar: Grammar) -> None:
    """A structure doesn't know its grammar, whose types and lists it is best drawn with."""
    _grammars[id(grammar)] = grammar


def _as_html(item: Any) -> str:
    from workbench.api.export import export, with_readings
    from workbench.views.html import embedded

    if hasattr(item, "chart"):
        item = with_readings(item, item.readings[:MAX_READINGS])
    return embedded(export(item, "html", _style_for(getattr(item, "structure", item))))


def _style_for(item: object) -> Style:
    """That of the latest grammar which has all the types of a value."""
    from workbench.api.export import with_grammar
    from workbench.views.style import Style

    if isinstance(item, Value):
        types = {node.type for node in nodes(item) if isinstance(node, Structure) and node.type}
        for grammar in reversed(list(_grammars.values())):
            if types and types <= grammar.hierarchy.numbers.keys():
                return with_grammar(Style(), grammar)
    return Style()


for _kind in (Value, Tree):
    drawn_in_notebooks(_kind)
