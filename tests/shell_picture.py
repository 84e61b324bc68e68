"""Makes docs/shell.svg from a real session: `PYTHONPATH=tests python -m shell_picture`."""

import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from terminals import Terminal

ROOT = Path(__file__).parent.parent
LINES = ["the dog follows her", ":avm 1:4", ":why the dogs barked"]
COLUMNS, CELL_WIDTH, CELL_HEIGHT, MARGIN, TITLE_BAR = 88, 8.4, 18, 20, 30
BACKGROUND = "#14171c"
COLORS = {
    "default": "#dde3ea",
    "red": "#ff7b72",
    "green": "#7ee787",
    "brown": "#e3b341",
    "blue": "#79b8ff",
    "magenta": "#d2a8ff",
    "cyan": "#6cd9e0",
    "brightblack": "#8b949e",
}
# Fonts leave gaps between these, so they are drawn: the sides of the cell that each reaches.
STROKES = {"─": "we", "│": "ns", "┌": "se", "┐": "sw", "└": "ne", "┘": "nw", "├": "nse"}
STROKES |= {"┬": "swe", "┴": "nwe", "┼": "nswe"}
REACH = {
    "n": f"v{-CELL_HEIGHT / 2}",
    "s": f"v{CELL_HEIGHT / 2}",
    "w": f"h{-CELL_WIDTH / 2}",
    "e": f"h{CELL_WIDTH / 2}",
}


def color(name):
    """The emulator names the basic colours, and gives any other as hexadecimal digits."""
    return COLORS.get(name, f"#{name}")


def row_elements(cells, top):
    def look(pair):
        cell = pair[1]
        return cell.fg, cell.bg, cell.bold, cell.reverse, cell.data in STROKES, cell.data == " "

    for (fg, bg, bold, reverse, is_drawn, is_blank), run in groupby(enumerate(cells), look):
        run = list(run)
        x, width = MARGIN + run[0][0] * CELL_WIDTH, len(run) * CELL_WIDTH
        ink, paper = (BACKGROUND, fg) if reverse else (color(fg), bg)
        if reverse or bg != "default":
            size = f'width="{width + 0.5:.1f}" height="{CELL_HEIGHT + 0.5}"'
            yield f'<rect x="{x:.1f}" y="{top}" {size} fill="{color(paper)}"/>'
        if is_drawn:
            path = "".join(
                f"M{MARGIN + (column + 0.5) * CELL_WIDTH:.1f} {top + CELL_HEIGHT / 2}{REACH[side]}"
                for column, cell in run
                for side in STROKES[cell.data]
            )
            yield f'<path d="{path}" stroke="{COLORS["brightblack"]}"/>'
        elif not is_blank:
            text = escape("".join(cell.data for _, cell in run))
            weight = ' font-weight="bold"' * bold
            place = f'x="{x:.1f}" y="{top + 14}" textLength="{width:.1f}"'
            yield f'<text {place} fill="{ink}"{weight}>{text}</text>'


def picture(terminal):
    rows = len(terminal.text.splitlines())
    width = round(terminal.screen.columns * CELL_WIDTH + 2 * MARGIN)
    height = TITLE_BAR + rows * CELL_HEIGHT + MARGIN + 6
    elements = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-size="14" '
        "font-family=\"Menlo, 'DejaVu Sans Mono', 'Liberation Mono', Consolas, monospace\">",
        "<title>A session in the Workbench shell</title>",
        f'<rect width="{width}" height="{height}" rx="10" fill="{BACKGROUND}"/>',
        *(f'<circle cx="{25 + 20 * dot}" cy="18" r="6" fill="#3d444d"/>' for dot in range(3)),
    ]
    for row in range(rows):
        cells = [terminal.screen.buffer[row][column] for column in range(terminal.screen.columns)]
        elements.append("".join(row_elements(cells, TITLE_BAR + 6 + row * CELL_HEIGHT)))
    return "\n".join([*elements, "</svg>\n"])


def main():
    with (
        tempfile.NamedTemporaryFile() as history,
        Terminal(
            ".",
            columns=COLUMNS,
            lines=70,
            cwd=ROOT / "docs/tutorial",
            WORKBENCH_HISTORY=history.name,
        ) as terminal,
    ):
        for line in LINES:
            terminal.enter(line)
        terminal.type(":apply head-\t")
        terminal.wait_for("head-mod")
        (ROOT / "docs/shell.svg").write_text(picture(terminal), "utf-8")


if __name__ == "__main__":
    main()
