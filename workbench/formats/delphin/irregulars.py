"""Tables of irregular forms (`irregs.tab`): a form, a rule and a stem on each line."""

from __future__ import annotations

from workbench.model.grammar import IrregularForm
from workbench.model.source import Fault, Source


def parse_irregulars(
    text: str, file: str, rule_suffix: str
) -> tuple[list[tuple[IrregularForm, Source]], list[Fault]]:
    """The forms with their lines, and the lines that are not of that shape."""
    forms, faults = [], []
    for number, line in enumerate(text.split("\n"), 1):
        # The LKB reads the table as one Lisp string, hence the quotes around it.
        fields = line.partition(";")[0].strip().strip('"').split()
        if len(fields) == 3:
            form, rule, stem = fields
            irregular = IrregularForm(form, (rule + rule_suffix).lower(), stem)
            forms.append((irregular, Source(file, number)))
        elif fields:
            message = "this line is ignored: expected a form, a rule and a stem"
            faults.append(Fault(message, Source(file, number), "warning"))
    return forms, faults
