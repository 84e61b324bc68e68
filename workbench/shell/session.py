"""What the shell remembers from one line to the next."""

from __future__ import annotations

import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from workbench.api.browsing import Catalog
from workbench.api.export import terminal_style, with_grammar
from workbench.api.grammar import Grammar, load_grammar
from workbench.api.networks import Network, is_network, load_network
from workbench.api.results import Parse
from workbench.engine.limits import Limits
from workbench.errors import WorkbenchError
from workbench.model.hierarchy import Hierarchy
from workbench.model.values import Value
from workbench.views.avm import draw_value
from workbench.views.style import Style
from workbench.views.terminal import paint, printable


@dataclass
class Options:
    """What `:set` changes."""

    trees: int = 3
    rows: int = 40
    timeout: float = Limits.seconds
    max_edges: int = Limits.edges

    @property
    def limits(self) -> dict[str, Any]:
        return {"timeout": self.timeout, "max_edges": self.max_edges}


class Session:
    def __init__(self) -> None:
        self.options = Options()
        self.is_over = False
        self.request: tuple[str, str | None] | None = None
        """The grammar and the FSD that `:reload` reads."""
        self.short_name = "workbench"
        self.loaded: Grammar | Network | None = None
        self.last_parse: Parse | None = None
        self.focus: Value | None = None
        """The structure that was shown last, where a bare path starts."""
        self.shown: object = None
        """What `:export` writes."""
        self._catalog: Catalog | None = None
        self._file_states: dict[Path, tuple[int, int] | None] = {}

    @property
    def prompt(self) -> str:
        return f"{printable(self.short_name)}> "

    @property
    def style(self) -> Style:
        """Made anew each time, because the terminal may have been resized."""
        style = terminal_style(sys.stdout)
        if isinstance(self.loaded, Grammar):
            return with_grammar(style, self.loaded)
        return replace(style, lists=self.loaded.lists) if self.loaded else style

    @property
    def grammar(self) -> Grammar:
        if not isinstance(self.loaded, Grammar):
            raise WorkbenchError("this needs a grammar; try :load english")
        return self.loaded

    @property
    def network(self) -> Network:
        if not isinstance(self.loaded, Network):
            raise WorkbenchError("this needs a TFS file; try :load lists")
        return self.loaded

    @property
    def hierarchy(self) -> Hierarchy:
        return (self.loaded or self.grammar).hierarchy

    @property
    def catalog(self) -> Catalog:
        self._catalog = self._catalog or Catalog(self.grammar)
        return self._catalog

    @property
    def parse(self) -> Parse:
        if self.last_parse is None:
            raise WorkbenchError("no sentence has been parsed yet; type one")
        return self.last_parse

    @property
    def files(self) -> list[Path]:
        return list(self._file_states)

    def load(self, name: str, fsd: str | None = None) -> None:
        """Load a grammar or a TFS file. If that fails, what was loaded before stays."""
        loaded = load_network(name) if is_network(name) else load_grammar(name, fsd=fsd)
        files = loaded.files if isinstance(loaded, Grammar) else [loaded.file]
        files += [Path(fsd)] if fsd else []
        self.loaded, self.request, self.short_name = loaded, (name, fsd), _short_name(name)
        self._file_states = {path: _state(path) for path in files}
        self._catalog = self.last_parse = self.focus = self.shown = None

    def run_parser(self, sentence: str) -> Parse:
        """Parse a sentence, which the numbers of readings and edges then refer to."""
        self.shown = self.last_parse = self.grammar.parse(sentence, **self.options.limits)
        self.focus = None
        return self.last_parse

    def show_structure(self, value: Value) -> str:
        """The folded AVM of a value, which becomes what a bare path and `:export` refer to."""
        self.shown = self.focus = value
        return draw_value(value, replace(self.style, rows=self.options.rows))

    def notice_changes(self) -> None:
        """Say once that a file is not as it was loaded."""
        states = {path: _state(path) for path in self._file_states}
        if changed := [path.name for path in states if states[path] != self._file_states[path]]:
            self.tell(f"Changed: {', '.join(changed)}. :reload to use the new text.", "variable")
        self._file_states = states

    def tell(self, message: str, role: str = "quiet") -> None:
        """Say something that is not a result."""
        sys.stdout.flush()
        lines = map(printable, message.split("\n"))
        color = terminal_style(sys.stderr).color
        print(*(paint(line, role, color) for line in lines), sep="\n", file=sys.stderr, flush=True)


def _state(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _short_name(name: str) -> str:
    """The part of a path that says which grammar it is."""
    parts = (Path(part).stem for part in reversed(Path(name).resolve().parts))
    return next((part for part in parts if part not in ("config", "ace", "script", "lkb")), name)
