"""`workbench validate`: every fault of some files, as text or as JSON."""

import json
import sys
from argparse import ArgumentParser, Namespace

from workbench.api.validation import validate
from workbench.cli.locations import locations
from workbench.cli.operands import add_options
from workbench.cli.output import open_output
from workbench.model.source import Source
from workbench.model.violations import Violation
from workbench.wording import counted


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="a document, or FILE#id")
    add_options(parser, ["text", "json"])


def run(arguments: Namespace) -> int:
    is_valid = True
    reported: set[str] = set()
    with open_output(arguments) as stream:
        for file in arguments.files:
            violations = validate(file, fsd=arguments.fsd, locations=locations(arguments))
            errors = sum(violation.severity == "error" for violation in violations)
            is_valid = is_valid and not errors
            if arguments.format == "json":
                print(_as_json(file, violations, not errors), file=stream)
                continue
            for violation in violations:
                if violation.path is not None or str(violation) not in reported:
                    reported.add(str(violation))
                    print(violation, file=stream if violation.severity == "error" else sys.stderr)
            verdict = f"not valid, {counted(errors, 'fault')}" if errors else "valid"
            print(f"{file}: {verdict}", file=stream)
    return 0 if is_valid else 1


def _as_json(file: str, violations: list[Violation], is_valid: bool) -> str:
    faults = [
        {
            "severity": violation.severity,
            **_place(violation.source),
            "path": violation.path,
            "message": violation.message,
            "declaration": violation.declaration
            and {"name": violation.declaration, **_place(violation.declaration_source)},
        }
        for violation in violations
    ]
    return json.dumps({"file": file, "valid": is_valid, "faults": faults}, ensure_ascii=False)


def _place(source: Source | None) -> dict[str, object]:
    return {"file": source and source.file, "line": source and source.line}
