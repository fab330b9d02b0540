"""Takes the README's pictures from the running program: `python -m docs.images.make`.

It needs the development install, and Chromium with its driver.
"""

import os
import subprocess
import sys
from html import escape
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from selenium.webdriver import ActionChains

from tests.browser import chromium
from tests.terminal import Terminal

HERE = Path(__file__).resolve().parent
DICTIONARY = HERE / "example.dict"
CELL, LINE, MARGIN = 8.4, 19, 14
GROUND, FAINT = "#1b1f27", "#8b94a7"
COLOURS = {
    "default": "#e4e7ee",
    "red": "#ff8a80",
    "green": "#6fd793",
    "brown": "#e8c15a",
    "cyan": "#6cc7e6",
}
# Fonts leave gaps between these, so they are drawn: from the centre to the left, right and foot.
STROKES = {"─": "lr", "┌": "rf", "┐": "lf", "┬": "lrf"}


def look_of(cell):
    # The terminal keeps faint text as italics.
    colour = FAINT if cell.italics else COLOURS[cell.fg]
    return colour, cell.bold, cell.underscore, cell.reverse


def drawn_row(cells, top):
    column = 0
    for (colour, bold, underscore, reverse), run in groupby(cells, look_of):
        text = "".join(cell.data for cell in run)
        if reverse:
            place = f'x="{column * CELL:.1f}" y="{top}" width="{len(text) * CELL:.1f}"'
            yield f'<rect {place} height="{LINE}" fill="{colour}"/>'
        style = f' fill="{GROUND if reverse else colour}"'
        style += ' font-weight="bold"' * bold + ' text-decoration="underline"' * underscore
        for kind, group in groupby(text, lambda c: "line" if c in STROKES else c == " "):
            part = "".join(group)
            if kind == "line":
                yield drawn_lines(part, column, top, colour)
            elif not kind:
                place = (
                    f'x="{column * CELL:.1f}" y="{top + 14}" textLength="{len(part) * CELL:.1f}"'
                )
                yield f"<text {place}{style}>{escape(part)}</text>"
            column += len(part)


def drawn_lines(characters, column, top, colour):
    moves = {"l": f"h-{CELL / 2}", "r": f"h{CELL / 2}", "f": f"v{LINE / 2}"}
    path = "".join(
        f"M{(column + number + 0.5) * CELL:.1f} {top + LINE / 2}{moves[stroke]}"
        for number, character in enumerate(characters)
        for stroke in STROKES[character]
    )
    return f'<path d="{path}" stroke="{colour}" stroke-linecap="square"/>'


def screen_svg(terminal):
    """The screen, less the empty rows between the cursor and the status line."""
    screen = terminal.screen
    rows = [*range(screen.cursor.y + 1), screen.lines - 1]
    parts = [
        "".join(drawn_row([screen.buffer[row][x] for x in range(screen.columns)], number * LINE))
        for number, row in enumerate(rows)
    ]
    width, height = round(screen.columns * CELL + 2 * MARGIN), len(rows) * LINE + 2 * MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-size="14" '
        "font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\">\n"
        f'<rect width="100%" height="100%" rx="8" fill="{GROUND}"/>\n'
        f'<g transform="translate({MARGIN} {MARGIN})">\n' + "\n".join(parts) + "\n</g></svg>\n"
    )


def take_prompt():
    with Terminal("-d", DICTIONARY, columns=96, rows=50) as terminal:
        terminal.wait_for_prompt()
        terminal.enter("Uther might persuade Gwen to marry Cornwall.", "analysis")
        terminal.type("The knight stromed the cas")
        terminal.wait_for_prompt("The knight stromed the cas")
        (HERE / "prompt.svg").write_text(screen_svg(terminal), encoding="utf-8")


def take_page(folder):
    sentence = "Gwen persuaded the knight to storm the castle with a ladder."
    command = [sys.executable, "-m", "repl", "parse", "-d", DICTIONARY, "--format", "html"]
    page = folder / "page.html"
    page.write_bytes(subprocess.check_output([*command, sentence]))
    with chromium(1240, 900) as browser:
        browser.execute_cdp_cmd("Emulation.setScrollbarsHidden", {"hidden": True})
        browser.get(page.as_uri())
        browser.find_element("xpath", "//*[@class='word'][.='storm']").click()
        subject = browser.find_element(
            "css selector", "[title='<head trans arg1>'] + .shared > .tag"
        )
        ActionChains(browser).move_to_element(subject).perform()
        browser.save_screenshot(HERE / "page.png")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        os.environ["PATR_HOME"] = scratch
        take_prompt()
        take_page(Path(scratch))
