"""Writing linked text as valid P5: its words and spans, then stand-off markup, then trees."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from workbench.formats.linked.identifiers import Identifiers
from workbench.formats.linked.passages import BLOCKS
from workbench.formats.linked.trees import forest_lines
from workbench.formats.tei.names import escape_name, escape_word
from workbench.formats.tei.tags import NoteWriter, attribute
from workbench.formats.tei.tags import text as escaped
from workbench.model.documents import Document
from workbench.model.shared_trees import Forest, Node
from workbench.model.texts import LinkedText, LinkGroup, Reference, Span

_DIVISIONS = {"TEI", "TEI.2", "teiCorpus", "text", "group", "front", "body", "back", "standOff"}
_DIVISIONS |= {"div", "spanGrp", *(f"div{level}" for level in range(8))}
_PHRASES = {"s", "cl", "phr", "w", "m", "c", "pc", "seg"}
# What P5 allows within these. Any other element that must be kept is written as a `seg`.
_WITHIN = {"w": {"w", "m", "c", "pc"}, "m": {"m", "c"}}
_OF_WORDS = ("lemma", "pos", "msd", "norm", "orig")
_JOINS = ("no", "left", "right", "both", "overlap")


class TextWriter:
    """Writes the text of one document. Its structures are to be written from `contents`."""

    def __init__(self, document: Document, notes: NoteWriter) -> None:
        self._text = document.text or LinkedText()
        self._notes = notes
        self._names = Identifiers(document if document.text else Document(), self._text)
        self.contents = self._names.contents if document.text else document.contents

    def lines(self, depth: int) -> Iterator[str]:
        indent = " " * depth
        for passage in self._text.passages:
            yield from (f"{indent}{line}\n" for line in self._passage(passage))
        apart = [self._stand_off(span) for span in self._text.stand_off]
        apart += [line for group in self._text.link_groups for line in self._link_group(group)]
        if apart := [f"{indent} {line}\n" for line in apart if line]:
            yield from (f'{indent}<div type="stand-off">\n', *apart, f"{indent}</div>\n")
        if forests := [forest for forest in self._text.forests if forest.roots]:
            yield f'{indent}<div type="trees">\n'
            written = {root for forest in forests for root in forest.roots}
            for forest in forests:
                yield from self._forest(forest, written, depth + 1)
            yield f"{indent}</div>\n"

    def _passage(self, root: Span) -> Iterator[str]:
        """Divisions that are pointed at stay nested; each block of text becomes a line."""
        pending: list[Span | str] = [root]
        while pending:
            span = pending.pop()
            if isinstance(span, str):
                yield span
            elif span.kind not in _DIVISIONS or self._has_loose_text(span):
                if line := self._block(span):
                    yield f"<div>{line}</div>"
            else:
                if self._is_linked(span):
                    yield f"<div{self._attributes(span, 'div')}>"
                    pending.append("</div>")
                pending.extend(reversed(span.children))

    def _has_loose_text(self, span: Span) -> bool:
        """Whether there is text directly in a division, or words with no block around them."""
        if any(child.kind in _PHRASES - {"s"} for child in span.children):
            return True
        return any(isinstance(part, str) and part.strip() for part in self._parts(span))

    def _is_linked(self, span: Span) -> bool:
        return span in self._names.of_spans or bool(span.analyses)

    def _parts(self, span: Span) -> Iterator[Span | str]:
        position, end = span.extents[0]
        for child in span.children:
            yield self._text.characters[position : child.start]
            yield child
            position = child.extents[0][1]
        yield self._text.characters[position:end]

    def _block(self, block: Span) -> str:
        if not any(map(self._is_linked, block.walk())) and not self._text.words(block):
            return ""
        is_phrase = block.kind in _PHRASES
        pieces = ["<ab>" if is_phrase else f"<ab{self._attributes(block, 'ab')}>"]
        inside = [block] if is_phrase else list(self._parts(block))
        pending = [(part, "ab") for part in reversed(inside)]
        while pending:
            part, parent = pending.pop()
            if isinstance(part, str):
                pieces.append(escaped(part) if parent else part)
                continue
            tag = self._tag(part, parent)
            if tag:
                pieces.append(f"<{tag}{self._attributes(part, tag)}>")
                pending.append((f"</{tag}>", ""))
            if part.kind in BLOCKS or part.kind == "lb":
                pieces.append("" if part.attributes.get("break") == "no" else "\n")
            pending.extend((one, tag or parent) for one in reversed(list(self._parts(part))))
        return "".join(pieces) + "</ab>"

    def _tag(self, span: Span, parent: str) -> str | None:
        """None for markup that nothing depends on, such as highlighting."""
        holds_only_text = span.kind in ("c", "pc")
        if span.kind in _WITHIN.get(parent, _PHRASES) and not (holds_only_text and span.children):
            return span.kind
        return "seg" if span.kind in _PHRASES or self._is_linked(span) else None

    def _attributes(self, span: Span, tag: str) -> str:
        others = dict(span.attributes)
        name = self._names.of_spans.get(span)
        written = attribute("xml:id", name) if name else ""
        if tag != span.kind:
            others |= {"subtype": others["type"]} if "type" in others else {}
            others["type"] = span.kind
        for word in _OF_WORDS if tag in ("w", "pc") else ():
            written += attribute(word, others.pop(word)) if word in others else ""
        if tag in ("w", "pc") and others.get("join") in _JOINS:
            written += attribute("join", others.pop("join"))
        return written + self._described(tag, others, span.analyses)

    def _described(self, tag: str, attributes: Mapping[str, str], ana: list[Reference]) -> str:
        others = dict(attributes)
        written = attribute("ana", self._names.pointers(ana)) if ana else ""
        for name in ("type", "subtype") if tag != "span" else ("type",):
            written += attribute(name, escape_word(others.pop(name))) if name in others else ""
        return written + self._notes.attributes(tag, others)

    def _stand_off(self, span: Span) -> str:
        pointers = [self._names.pointer(part) for part in span.parts]
        if span.characters:
            start, end = span.characters
            pointers = [f"#string-range({pointers[0][1:]},{start},{end - start})"]
        tag = span.kind if span.kind in ("join", "alt") and len(pointers) > 1 else "span"
        if span.is_range and len(pointers) == 2:
            targets = attribute("from", pointers[0]) + attribute("to", pointers[1])
        else:
            targets = attribute("target", " ".join(pointers)) if pointers else ""
        return f"<{tag}{self._attributes(span, tag)}{targets}/>"

    def _link_group(self, group: LinkGroup) -> Iterator[str]:
        if not group.links:
            return
        others = dict(group.attributes)
        written = self._identifier(group.id)
        # P5 wants two or more of each.
        if len(domains := others.pop("domains", "").split()) > 1:
            written += attribute("domains", self._names.pointers(map(Reference, domains)))
        if len(functions := others.pop("targFunc", "").split()) > 1:
            written += attribute("targFunc", " ".join(map(escape_name, functions)))
        yield f"<linkGrp{written}{self._described('linkGrp', others, [])}>"
        for link in group.links:
            ends = " ".join(map(self._names.pointer, link.ends))
            written = self._identifier(link.id) + (attribute("target", ends) if ends else "")
            yield f" <link{written}{self._described('link', link.attributes, link.analyses)}/>"
        yield "</linkGrp>"

    def _identifier(self, wish: str | None) -> str:
        return attribute("xml:id", self._names.claim(wish)) if wish else ""

    def _forest(self, forest: Forest, written: set[Node], depth: int) -> Iterator[str]:
        name = attribute("n", forest.name) if forest.name else ""
        yield f"{' ' * depth}<forest{self._identifier(forest.id)}{name}>\n"
        yield from forest_lines(forest, self._names.of_nodes, self._links, written, depth + 1)
        yield f"{' ' * depth}</forest>\n"

    def _links(self, node: Node) -> str:
        structures = self._names.pointers(Reference("", one) for one in node.structures)
        # `value` takes one pointer only.
        name = "ana" if " " in structures else "value"
        written = attribute(name, structures) if structures else ""
        if node.pointer and not structures:
            written += attribute("corresp", self._names.pointer(Reference(node.pointer)))
        return written
