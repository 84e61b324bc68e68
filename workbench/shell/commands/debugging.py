"""Finding out why."""

from __future__ import annotations

from workbench.api import debugging, explaining
from workbench.api.browsing import find_path
from workbench.shell import references
from workbench.shell.registry import command
from workbench.shell.session import Session
from workbench.views import explanations
from workbench.views.terminal import printable


@command(":why [SENTENCE]")
def why(session: Session, sentence: str = "") -> str:
    """Explain why the last sentence, or this one, has no parse."""
    parse = session.shown = session.run_parser(sentence) if sentence else session.parse
    return explanations.draw_explanation(explaining.why(session.grammar, parse.text), session.style)


@command(":apply RULE EDGE...")
def apply(session: Session, rule: str, *edges: str) -> str:
    """Try a rule or a root on edges: show the mother, or every clash."""
    numbers = [references.edge(session, each).number for each in edges]
    attempt = debugging.apply(session.parse, rule, numbers)
    text = explanations.draw_attempt(attempt, session.style)
    return text + (session.show_structure(attempt.mother) if attempt.mother else "")


@command(":origin EDGE PATH")
def origin(session: Session, edge: str, path: str) -> str:
    """Show which definitions gave an edge its value at a path.

    As with :avm, the path may leave out its start.
    """
    found = references.edge_reading(session, edge)
    whole_path, _ = find_path(found.structure, path)
    traced = debugging.origin(session.parse, found.derivation, whole_path)
    place = printable(".".join(whole_path))
    return f"{place}\n{explanations.draw_origin(traced, session.style)}"


@command(":trace [RULE]")
def trace(session: Session, rule: str = "") -> str:
    """List the rule applications for the last sentence, or the tries of one rule."""
    attempts = debugging.trace(session.grammar, session.parse.text, rule or None)
    return explanations.draw_trace(attempts, session.style)


@command(":profile [SENTENCE]")
def profile(session: Session, sentence: str = "") -> str:
    """Show the edges and the time that each rule cost."""
    parse = session.run_parser(sentence) if sentence else session.parse
    return explanations.draw_profile(debugging.profile(session.grammar, parse.text), session.style)


@command(":term NAME")
def term(session: Session, name: str) -> str:
    """Show the Prolog term of an edge, a type, a rule or an entry."""
    if name[:1] == "#" or name[:1].isdecimal():
        text = debugging.edge_term(session.parse, references.edge(session, name).number)
    else:
        name, is_type = references.definition(session, name)
        text = (debugging.type_term if is_type else debugging.instance_term)(session.grammar, name)
    return text.rstrip("\n") + "\n"
