"""The prompt, driven through a real terminal."""

import pytest

pytest.importorskip("pexpect", reason="this needs a pseudo-terminal, which Windows lacks")

from tests.small_grammars import AWKWARD, PATR, TEACHING, write_awkward, write_owls
from tests.terminal import CTRL_C, CTRL_D, CTRL_U, ENTER, TAB, UP, Terminal

pytestmark = pytest.mark.usefixtures("home")
# Every way of bracketing has its own structure, so a long sentence takes until a limit stops it.
SLOW = """
Rule S -> S_1 S_2: <S l> = <S_1>  <S r> = <S_2>.
Rule S -> A.
Word a: A.
Word b: B.
Rule S -> B: <S found> = here.
"""


def test_history_outlasts_the_session(tmp_path):
    grammar = write_owls(tmp_path)
    with Terminal("-g", grammar) as terminal:
        terminal.wait_for_prompt()
        assert "owls.patr · no dictionary" in terminal.lines[-1]
        terminal.enter("owl hoots", "hoot(owl)")
        terminal.enter("owls hoot", "hoot(owls)")
        terminal.type(UP + UP)
        terminal.wait_for_prompt("owl hoots")
        terminal.type(CTRL_C)
        terminal.wait_for_prompt()
        terminal.type(CTRL_D)
        terminal.child.read()
        assert terminal.child.wait() == 0
    with Terminal("-g", grammar) as terminal:
        terminal.wait_for_prompt()
        terminal.type(UP)
        terminal.wait_for_prompt("owls hoot")


def test_completion_and_marked_words(tmp_path):
    (tmp_path / "my grammar.patr").touch()
    with Terminal("-g", TEACHING / "4-dictionary.patr", folder=tmp_path) as terminal:
        terminal.wait_for_prompt()
        for typed, completed in [
            (":rel", ":reload"),
            ("kim chases the aardva", "kim chases the aardvark"),
            (":edit ObjectC", ":edit ObjectControl"),
            (":load my", ':load "my grammar.patr"'),
        ]:
            terminal.type(CTRL_U + typed + TAB)
            terminal.wait_for_prompt(completed)
        assert terminal.lines[-1].startswith(" :load GRAMMAR")
        terminal.type(CTRL_U + "kim ch" + TAB)
        terminal.wait("chases")
        terminal.type(CTRL_U + "kim zzqx otters aardv")
        terminal.wait_for_prompt("kim zzqx otters aardv")
        marked = [terminal.cell(word).underscore for word in ("kim z", "zzqx", "otters", "aardv")]
        assert marked == [False, True, False, False]


def test_ctrl_c_stops_a_parse_and_keeps_the_prompt(tmp_path):
    (tmp_path / "slow.patr").write_text(SLOW)
    with Terminal("-g", tmp_path / "slow.patr", "--max-edges", 10**8) as terminal:
        terminal.wait_for_prompt()
        terminal.type("a " * 30 + ENTER)
        # The terminal sends a signal for Ctrl-C only once the line editor has let go of it.
        terminal.wait(lambda: terminal.typed == "" and terminal.child.getecho())
        terminal.wait(lambda: terminal.child.sendintr() or "Stopped." in terminal.text)
        # The last of those may be echoed just before the prompt.
        terminal.wait(lambda: terminal.typed.endswith("parse>") and terminal.has_status_line)
        terminal.enter("b", "found: here")
        assert "Traceback" not in terminal.text


def test_saving_reloads_and_a_failed_reload_keeps_the_last_good_grammar(tmp_path):
    grammar = write_owls(tmp_path)
    with Terminal("-g", grammar, columns=120, rows=60) as terminal:
        terminal.wait_for_prompt()
        terminal.enter("owl hoots", "hoot(owl)")
        terminal.type("owls ho")
        terminal.wait_for_prompt("owls ho")

        grammar.write_text(PATR.replace("= hoot", "= shriek"))
        terminal.wait("shriek(owl)")
        terminal.wait_for_prompt("owls ho")

        grammar.write_text("\n\nRule S -> NP VP: <NP = .")
        terminal.wait("The last good grammar is still in use.")
        terminal.wait_for_prompt("owls ho")
        assert "owls.patr:3:" in terminal.text
        assert "owls.patr:3 has a mistake" in terminal.lines[-1]
        terminal.enter("ot", "shriek(owls)")

        grammar.write_text(PATR.replace("= hoot", "= whisper"))
        terminal.wait("whisper(owls)")
        terminal.wait_for_prompt()
        assert "mistake" not in terminal.lines[-1]


def test_no_colour_a_narrow_screen_and_another_script(tmp_path):
    grammar = tmp_path / "文法.patr"
    grammar.write_text("Rule S -> N V. Word ふくろう: N. Word кричит: V.", encoding="utf-8")
    with Terminal("-g", grammar, columns=30, rows=40, NO_COLOR="1") as terminal:
        terminal.wait_for_prompt()
        terminal.enter("ふくろう кричит", "1 analysis")
        terminal.enter("сова кричит", "No analysis")
        cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
        assert {(cell.fg, cell.bg) for cell in cells} == {("default", "default")}
        assert "".join(cell.data for cell in cells if cell.underscore) == "сова"
        assert terminal.lines[-1].startswith(" 文法.patr")


def test_words_stay_text_and_answers_are_coloured(tmp_path):
    with Terminal("-g", write_awkward(tmp_path), columns=120) as terminal:
        terminal.wait_for_prompt()
        terminal.enter(" ".join(AWKWARD), "1 analysis")
        assert f"<u>({', '.join(AWKWARD)})" in terminal.lines
        assert terminal.cell("<u>(").fg == "cyan"
