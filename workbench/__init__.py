"""A unification-grammar workbench: Python in front, SWI-Prolog inside.

These names are the public API. Each is imported when it is first used, so that a
command pays only for what it needs.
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
    from workbench.model.explanations import Explanation
    from workbench.model.values import String, Structure, Value
    from workbench.model.violations import UnificationError

_MODULES = {
    "api.documents": "read_document",
    "api.explaining": "why",
    "api.export": "export",
    "api.grammar": "Grammar check_grammar load_grammar",
    "api.networks": "Network load_network",
    "api.results": "Parse Reading",
    "api.structures": "equal generalize subsumes unify",
    "api.validation": "interpret validate",
    "errors": "EngineError GrammarError LimitError WorkbenchError WorkbenchWarning",
    "model.explanations": "Explanation",
    "model.values": "String Structure Value",
    "model.violations": "UnificationError",
}

__all__ = ["__version__"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"workbench.{module}"), name)
        raise AttributeError(f"module 'workbench' has no attribute {name!r}")
