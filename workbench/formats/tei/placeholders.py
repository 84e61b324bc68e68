"""Stand-ins for values that are not known yet, and their replacement once they are."""

from __future__ import annotations

from dataclasses import dataclass, field

from workbench.model.values import Conjunction, Unspecified, Value, substitute


@dataclass(eq=False, slots=True, repr=False)
class Placeholder(Value):
    """One value that meets all its descriptions, such as the contents of one `vLabel` name."""

    descriptions: list[Value] = field(default_factory=list)


def replace_placeholders(root: Value, placeholders: list[Placeholder]) -> Value:
    """Make every arc to a placeholder lead to the value that it stands for."""
    meanings = _meanings(placeholders)
    root = meanings.get(root, root)
    substitute(root, meanings)
    return root


def _meanings(placeholders: list[Placeholder]) -> dict[Value, Value]:
    # A label whose content is a label is another name for the same value.
    aliases: dict[Placeholder, list[Placeholder]] = {one: [] for one in placeholders}
    for placeholder in placeholders:
        for description in placeholder.descriptions:
            if isinstance(description, Placeholder):
                aliases[placeholder].append(description)
                aliases[description].append(placeholder)
    meanings: dict[Value, Value] = {}
    for placeholder in placeholders:
        if placeholder not in meanings:
            group: dict[Placeholder, None] = {}
            pending = [placeholder]
            while pending:
                if (member := pending.pop()) not in group:
                    group[member] = None
                    pending += aliases[member]
            meanings.update(dict.fromkeys(group, _meaning(list(group))))
    return meanings


def _meaning(group: list[Placeholder]) -> Value:
    contents = [
        description
        for placeholder in group
        for description in placeholder.descriptions
        if not isinstance(description, Placeholder)
    ]
    source = group[0].source
    if len(contents) > 1:
        value: Value = Conjunction(contents, source=source)
    else:
        value = contents[0] if contents else Unspecified(source=source)
    for placeholder in group:
        if placeholder.notes:
            value.notes = {**placeholder.notes, **(value.notes or {})}
    return value
