"""Making the P5 elements that older ones stand for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from workbench.formats.tei.markup import Element


def new_element(
    tag: str, origin: Element, children: Iterable[Element] = (), **attributes: str
) -> Element:
    """An element that was not written, but is implied at the place of `origin`."""
    element = Element(tag, attributes, origin.source)
    element.children = list(children)
    return element


def without(element: Element, *names: str) -> Element:
    """The same element less some attributes."""
    kept = {name: text for name, text in element.attributes.items() if name not in names}
    copy = Element(element.tag, kept, element.source)
    copy.children, copy.text = element.children, element.text
    return copy


def rename_attributes(element: Element, names: Mapping[str, str]) -> None:
    if not names.keys().isdisjoint(element.attributes):
        attributes = element.attributes.items()
        element.attributes = {names.get(name, name): text for name, text in attributes}


def set_attributes(element: Element, **attributes: str) -> None:
    element.attributes = {**element.attributes, **attributes}


def targets_of(element: Element) -> list[str]:
    """The pointers of an `alt`, a `join` or a `link`, in the attribute of P4 or of P5."""
    return (element.get("targets") or element.get("target")).split()
