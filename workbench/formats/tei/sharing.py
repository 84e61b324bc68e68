"""Stand-ins for values that are not known yet, and their replacement once they are."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

from workbench.model.values import Conjunction, Structure, Unspecified, Value


@dataclass(eq=False, slots=True, repr=False)
class Placeholder(Value):
    """One value that meets all its descriptions, such as the contents of one `vLabel` name."""

    descriptions: list[Value] = field(default_factory=list)


def replace_placeholders(root: Value, placeholders: list[Placeholder]) -> Value:
    """Make every arc to a placeholder lead to the value that it stands for."""
    meanings = _meanings(placeholders)
    root = meanings.get(root, root)
    seen = {root}
    pending = [root]
    while pending:
        node = pending.pop()
        if any(part in meanings for part in node.parts()):
            _redirect(node, meanings)
        for part in node.parts():
            if part not in seen:
                seen.add(part)
                pending.append(part)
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
            group = [placeholder]
            members = {placeholder}
            for member in group:
                group.extend(new := [one for one in aliases[member] if one not in members])
                members.update(new)
            meanings.update(dict.fromkeys(group, _meaning(list(dict.fromkeys(group)))))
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


def _redirect(node: Value, meanings: dict[Value, Value]) -> None:
    if isinstance(node, Structure):
        node.features = {name: meanings.get(part, part) for name, part in node.features.items()}
        return
    for slot in fields(node):
        content = getattr(node, slot.name)
        if isinstance(content, Value):
            setattr(node, slot.name, meanings.get(content, content))
        elif isinstance(content, list):
            content[:] = [meanings.get(part, part) for part in content]
