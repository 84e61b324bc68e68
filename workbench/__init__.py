"""A unification-grammar workbench: Python in front, SWI-Prolog inside.

These names are the public API; docs/api.md describes them. Each is imported when it is
first used, so that a command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from workbench.version import __version__

if TYPE_CHECKING:
    from workbench.api.documents import read_document
    from workbench.api.explaining import why
    from workbench.api.export import export
    from workbench.api.grammar import Grammar, check_grammar, load_grammar
    from workbench.api.networks import Network, load_network
    from workbench.api.queries import Match, query
    from workbench.api.results import Parse, Reading
    from workbench.api.structures import equal, generalize, subsumes, unify
    from workbench.api.validation import interpret, validate
    from workbench.errors import (
        EngineError,
        GrammarError,
        LimitError,
        WorkbenchError,
        WorkbenchWarning,
    )
    from workbench.model.documents import Document
    from workbench.model.explanations import Explanation
    from workbench.model.source import Fault
    from workbench.model.values import (
        Absent,
        Alternation,
        Binary,
        Collection,
        Comparison,
        Conjunction,
        Default,
        Merge,
        Negation,
        Numeric,
        String,
        Structure,
        Symbol,
        Unspecified,
        Value,
    )
    from workbench.model.violations import UnificationError, Violation

__all__ = [
    "Absent", "Alternation", "Binary", "Collection", "Comparison", "Conjunction", "Default",
    "Document", "EngineError", "Explanation", "Fault", "Grammar", "GrammarError", "LimitError",
    "Match", "Merge", "Negation", "Network", "Numeric", "Parse", "Reading", "String", "Structure",
    "Symbol", "UnificationError", "Unspecified", "Value", "Violation", "WorkbenchError",
    "WorkbenchWarning", "__version__", "check_grammar", "equal", "export", "generalize",
    "interpret", "load_grammar", "load_network", "query", "read_document", "subsumes", "unify",
    "validate", "why",
]  # fmt: skip

# Searched in this order, the quickest to import first.
_MODULES = (
    "errors", "model.source", "model.values", "model.violations", "model.documents",
    "model.explanations", "api.grammar", "api.results", "api.documents", "api.export",
    "api.structures", "api.validation", "api.networks", "api.queries", "api.explaining",
)  # fmt: skip

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module in _MODULES if name in __all__ else ():
            found = getattr(import_module(f"workbench.{module}"), name, None)
            if getattr(found, "__module__", None) == f"workbench.{module}":
                globals()[name] = found
                return found
        raise AttributeError(f"module 'workbench' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
