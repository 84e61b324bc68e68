"""Lets results and structures draw themselves in Jupyter.

The model knows no views, so importing this module gives its classes the method that
Jupyter looks for. A class of the API uses the decorator.
"""

from __future__ import annotations

from typing import TypeVar

from workbench.model.documents import Document
from workbench.model.parses import Tree
from workbench.model.values import Value

_Class = TypeVar("_Class", bound=type)


def drawn_in_notebooks(kind: _Class) -> _Class:
    """A class decorator, for anything that can be exported as HTML."""
    kind._repr_html_ = _as_html  # type: ignore[attr-defined]
    return kind


def _as_html(item: object) -> str:
    from workbench.api.export import export
    from workbench.model.grammar import ListNames
    from workbench.views.html import embedded
    from workbench.views.style import Style

    return embedded(export(item, "html", Style(lists=ListNames())))


for _kind in (Value, Tree, Document):
    drawn_in_notebooks(_kind)
