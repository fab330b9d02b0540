"""The program at a real pseudo-terminal, whose screen is kept by an emulator."""

import os
import sys
import time
from contextlib import suppress

import pexpect
import pyte

UP, TAB, ENTER, CTRL_C, CTRL_D, CTRL_U = "\x1b[A", "\t", "\r", "\x03", "\x04", "\x15"
_PATIENCE = 30
_OF_THE_OUTER_TERMINAL = ("NO_COLOR", "COLUMNS", "LINES", "VISUAL", "EDITOR")


class _Screen(pyte.Screen):
    def select_graphic_rendition(self, *codes, **options):
        # pyte has no faint text, and we print no italics, so the one stands for the other.
        super().select_graphic_rendition(*((3,) if codes == (2,) else codes), **options)


class Terminal:
    def __init__(self, *arguments, folder=None, columns=80, rows=24, **variables):
        inherited = {k: v for k, v in os.environ.items() if k not in _OF_THE_OUTER_TERMINAL}
        self.child = pexpect.spawn(
            sys.executable,
            ["-m", "repl", *map(str, arguments)],
            cwd=folder,
            env={**inherited, "TERM": "xterm", "PYTHONUTF8": "1", **variables},
            dimensions=(rows, columns),
        )
        self.child.delaybeforesend = None
        self.screen = _Screen(columns, rows)
        # The program asks where the cursor is.
        self.screen.write_process_input = self.child.send
        self._stream = pyte.ByteStream(self.screen)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.close(force=True)

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def typed(self):
        """The line that the cursor is on."""
        return self.lines[self.screen.cursor.y]

    def cell(self, text):
        """The look of the first character of `text`, where it last stands on the screen."""
        row = max(number for number, line in enumerate(self.lines) if text in line)
        return self.screen.buffer[row][self.lines[row].index(text)]

    def type(self, keys):
        self.child.send(keys.encode())

    def wait(self, wanted):
        """Read until the screen shows some text, or a function of no arguments is true."""
        deadline = time.monotonic() + _PATIENCE
        while not (wanted() if callable(wanted) else wanted in self.text):
            assert time.monotonic() < deadline, f"waited for {wanted!r} at\n{self.text}"
            with suppress(pexpect.TIMEOUT):
                self._stream.feed(self.child.read_nonblocking(65536, 0.05))

    def wait_for_prompt(self, typed=""):
        """Until the prompt has been drawn, with its status line at the foot of the screen."""
        self.wait(lambda: self.typed == f"parse> {typed}".rstrip() and self.has_status_line)

    @property
    def has_status_line(self):
        return self.screen.buffer[self.screen.lines - 1][1].reverse

    def enter(self, line, answer):
        """Type a line, and wait for some text of its answer and then for the next prompt."""
        self.type(line + ENTER)
        self.wait(answer)
        self.wait_for_prompt()
