"""What the grammar says."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from workbench.api import debugging
from workbench.api.browsing import RULES, as_written, known_name
from workbench.api.networks import Network
from workbench.model.grammar import Definition
from workbench.model.values import Value
from workbench.shell import references
from workbench.shell.registry import command
from workbench.shell.session import Session
from workbench.views.avm import draw_value
from workbench.views.definitions import draw_docstring, draw_facts, draw_title
from workbench.views.explanations import draw_analyses
from workbench.views.hierarchy import (
    draw_hierarchy,
    written_children,
    written_parents,
    written_part,
)
from workbench.views.terminal import fill, paint, paragraph, printable, text_of

_HIERARCHY_DEPTH = "3"


@command(":type TYPE")
def type_(session: Session, name: str) -> str:
    """Show a type: its relatives and its constraints."""
    hierarchy, style = session.hierarchy, session.style
    name = _type_name(session, name)
    facts = {
        "parents": written_parents(hierarchy, name),
        "children": written_children(hierarchy, name),
    }
    if isinstance(network := session.loaded, Network):
        text = draw_title(name, "type", network.type_source(name), style)
        for definition in network.type_definitions(name):
            text += draw_docstring(definition.comment, style)
            text += draw_docstring(definition.text, replace(style, width=None))
        return text + draw_facts(facts, style) + _expanded(session, network.type_structure(name))
    grammar = session.grammar
    facts["introduces"] = list(grammar.introduced_features(name))
    definitions = session.catalog.definitions(name, "type")
    text = _written(session, definitions, facts) if definitions else ""
    text = text or draw_title(name, "type", None, style) + draw_facts(facts, style)
    return text + _expanded(session, grammar.type_structure(name))


@command(":glb TYPE TYPE...")
def glb(session: Session, *names: str) -> str:
    """Show the greatest lower bound of types."""
    hierarchy, style = session.hierarchy, session.style
    common, *others = (_type_name(session, name) for name in names)
    for other in others:
        if (lower := hierarchy.glb(common, other)) is None:
            above = hierarchy.display_name(hierarchy.lub(common, other))
            both = f"{hierarchy.display_name(common)} and {other}"
            return paragraph(f"None: {both} have no common subtype. Both are {above}.", style.width)
        common = lower
    if not hierarchy.is_synthetic(common):
        return paint(printable(common), "type", style.color) + "\n"
    title = draw_title(hierarchy.display_name(common), "computed, not written", None, style)
    return title + draw_facts({"children": written_children(hierarchy, common)}, style)


@command(":hierarchy [TYPE] [DEPTH]")
def hierarchy_(session: Session, name: str = "", depth: str = _HIERARCHY_DEPTH) -> str:
    """Show the subtypes of a type, three or DEPTH levels deep.

    Then `:export dot FILE` writes all its supertypes and subtypes for Graphviz.
    """
    hierarchy = session.hierarchy
    top = _type_name(session, name) if name else hierarchy.top
    part = session.shown = written_part(hierarchy, top)
    above = draw_facts({"under": part.ancestors(top)[-2::-1]}, session.style)
    style = replace(session.style, depth=references.number(depth))
    return above + draw_hierarchy(hierarchy, style, top)


@command(":feature FEATURE")
def feature(session: Session, name: str) -> str:
    """Show what introduces and mentions a feature."""
    catalog, grammar, style = session.catalog, session.grammar, session.style
    name = known_name("feature", name, catalog.features)
    owners = catalog.introducers(name)
    source = next((each.source for each in catalog.definitions(owners[0], "type")), None)
    value = grammar.introduced_features(owners[0])[name]
    facts = {
        "introduced by": owners,
        "value": [style.type_name(value)],
        "mentioned in": list(dict.fromkeys(each.name for each in catalog.mentions(name))),
    }
    return draw_title(name, "feature", source, style) + draw_facts(facts, style)


@command(":lex WORD...")
def lex(session: Session, *words: str) -> str:
    """Show the entries for a word, or the entry of that name."""
    catalog, word = session.catalog, " ".join(words)
    names = [each.name for each in catalog.definitions(word, "entry")[:1]]
    names = list(dict.fromkeys(names + catalog.entries_for(word)))
    if not names:
        known_name("word or entry", word, {*catalog.words, *catalog.names("entry")})
    text = "\n".join(_written(session, catalog.definitions(name, "entry"), {}) for name in names)
    if len(names) != 1:
        return text
    return text + _expanded(session, session.grammar.instance_structure(names[0]))


@command(":rule [RULE]")
def rule(session: Session, name: str = "") -> str:
    """Show a rule, or list them all."""
    catalog, style = session.catalog, session.style
    if not name:
        lines = []
        for role in filter(catalog.names, RULES):
            lines.append(paint(f"{role.replace('-', ' ')}s", "quiet", style.color))
            lines += fill(map(printable, sorted(catalog.names(role))), style.width, "  ", "  ")
        return text_of(lines)
    name = known_name("rule", name, catalog.names(*RULES))
    definitions = catalog.definitions(name, *RULES)
    facts: dict[str, list[str]] = {
        each.affix.side: [f"{stem} → {form}" for stem, form in each.affix.patterns]
        for each in definitions
        if each.affix
    }
    facts["irregular"] = [
        f"{stem} → {form}" for form, by, stem in session.grammar.text.irregular_forms if by == name
    ]
    expanded = session.grammar.instance_structure(name)
    return _written(session, definitions, facts) + _expanded(session, expanded)


@command(":morph WORD...")
def morph(session: Session, *words: str) -> str:
    """Show the entries and affix rules that could spell a word."""
    word = " ".join(words)
    analyses = debugging.analyses(session.grammar, word)
    if not analyses:
        known_name("analysis of", word, set(session.catalog.words) - {word, word.lower()})
    return draw_analyses(analyses, session.style)


def _type_name(session: Session, name: str) -> str:
    return known_name("type", name, session.hierarchy.numbers)


def _written(
    session: Session, definitions: Sequence[Definition], facts: dict[str, list[str]]
) -> str:
    """A definition and its addenda, as they stand in the files."""
    style = session.style
    pieces: list[str] = []
    for definition in sorted(definitions, key=lambda each: each.is_addendum):
        kind = "addendum" if definition.is_addendum else definition.role.replace("-", " ")
        pieces += [
            "\n" if pieces else "",
            draw_title(definition.name, kind, definition.source, style),
            draw_docstring(definition.docstring, style),
            "" if pieces else draw_facts(facts, style),
        ]
        if definition.role != "type" or any(path for path, _, _ in definition.description):
            pieces.append(draw_value(as_written(definition.description, session.grammar), style))
    return "".join(pieces)


def _expanded(session: Session, value: Value) -> str:
    text = session.show_structure(value)
    title = paint("Expanded:", "quiet", session.style.color)
    return f"\n{title}\n{text}" if any(value.parts()) else ""
