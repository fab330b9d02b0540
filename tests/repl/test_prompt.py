"""The prompt's commands, completion and status line, with no terminal."""

import json
import sys

import pytest

from patr import PatrError, Place
from repl.output import unstyled
from repl.prompt.editing import editor_command
from repl.prompt.registry import all_commands, find_command
from repl.prompt.session import Session
from repl.setup import Setup
from repl.terminal.completion import completions
from repl.terminal.marking import unknown_words
from repl.terminal.status import status_line
from tests.small_grammars import FORMATS, PATR, TEACHING, write_owls

pytestmark = pytest.mark.usefixtures("home")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def owls(tmp_path):
    return Session(Setup(write_owls(tmp_path).name))


@pytest.fixture
def foxes():
    session = Session(Setup(str(TEACHING / "4-dictionary.patr")))
    session.answer("kim took the fox")
    return session


def run(session, line):
    name, _, rest = line[1:].partition(" ")
    return unstyled(find_command(name).handler(session, rest))


def completed(session, line):
    return [line[: len(line) - c.replaces] + c.text for c in completions(session, line)]


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        (":sen", ":senses"),
        ("kim ya", "kim yawns"),
        ("Ott", "Otter"),
        ('kim said "ott', 'kim said "otter'),
        (":edit two c", ":edit two complements"),
        (":edit TakesNPI", ":edit TakesNPInf"),
        (":edit 3-", ":edit 3-logical-form.patr"),
        (":features too", ":features took"),
        (":features took <head tr", ":features took <head trans"),
        (":features head trans ar", ":features head trans arg2"),
        (":draw x.svg VP he", ":draw x.svg VP head"),
        (":set unification of", ":set unification off"),
    ],
)
def test_completion(foxes, line, wanted):
    assert wanted in completed(foxes, line)


def test_completion_of_files_with_spaces(owls, tmp_path):
    (tmp_path / "my suites").mkdir()
    (tmp_path / "my suites" / "a b.txt").touch()
    assert completed(owls, ":test my") == [':test "my suites/']
    assert completed(owls, ':test "my suites/a') == [':test "my suites/a b.txt"']
    assert completed(owls, ":nonesuch x") == completed(owls, ":test no/such/") == []


def test_marks(owls):
    def marked(session, line, is_finished=False):
        marks = unknown_words(session.parser, line, is_finished)
        return [(line[start:end], is_guessed) for start, end, is_guessed in marks]

    assert marked(owls, "Owl lark hoots.") == [("lark", False)]
    assert marked(owls, "owl hoo") == []
    assert marked(owls, "owl hoo ") == marked(owls, "owl hoo", True) == [("hoo", False)]
    run(owls, ":init mine")
    assert marked(owls, "Zorblax took the otters") == [("Zorblax", True)]


@pytest.mark.parametrize("width", [10, 40, 80])
def test_the_status_line_fits(foxes, width):
    run(foxes, ":set glosses on")
    line = status_line(foxes, "", width)
    assert len(line) < width
    assert ("4-dictionary.patr · builtin · glosses on" in line) == (width == 80)


@pytest.mark.parametrize(("columns", "rows"), [(80, 24), (40, 16)])
def test_an_answer_and_help_fit_the_screen(foxes, monkeypatch, columns, rows):
    monkeypatch.setattr("repl.prompt.session.screen", lambda: (columns, rows))
    lines = run(foxes, ":show").split("\n")
    assert len(lines) <= rows - 3 and max(map(len, lines)) <= columns
    assert any(line.startswith("take v") for line in lines)
    for subject in ("", " all", " grammar", " edit"):
        assert max(map(len, run(foxes, f":help{subject}").split("\n"))) <= columns
    assert all(f":{name}" in run(foxes, ":help").split() for name in all_commands())


def test_a_long_sentence_is_outlined(foxes, monkeypatch):
    monkeypatch.setattr("repl.prompt.session.screen", lambda: (60, 20))
    sentence = "the otter persuaded the fox to urge the badger to coax the vole to take the turnip"
    lines = unstyled(foxes.answer(sentence)).split("\n")
    assert len(lines) <= 16 and max(map(len, lines)) <= 60
    assert lines[1:4] == ["S", "├ NP  the otter", "└ VP"]
    assert "persuade(otter, fox, urge(fox, badger," in "\n".join(lines)
    assert any(line.startswith("persuade v") for line in lines)


def test_senses_lists_them_all(foxes):
    assert len(run(foxes, ":senses took").split("\n")) == 1 + 42


def test_stepping_through_analyses(tmp_path):
    (tmp_path / "g.patr").write_text("Rule S -> S_1 S_2. Rule S -> A. Word a: A.")
    session = Session(Setup("g.patr"))
    with pytest.raises(PatrError, match="type a sentence first"):
        run(session, ":next")
    first = unstyled(session.answer("a a a"))
    assert "number 2" in run(session, ":next") and "analysis 2 of 2" in status_line(session, "", 80)
    with pytest.raises(PatrError, match="no analysis 3"):
        run(session, ":next")
    assert run(session, ":prev") == first
    assert "S.1" in run(session, ":tree")


def test_a_failed_reload_keeps_the_last_good_grammar(owls, tmp_path):
    (tmp_path / "owls.patr").write_text("Rule S -> NP VP: <NP = .")
    with pytest.raises(PatrError, match=r"(?s)owls.patr:1:.*last good grammar"):
        run(owls, ":reload")
    assert "hoot(owl)" in owls.answer("owl hoots")
    assert owls.reload_if_saved() == ""


def test_mending_a_grammar_that_would_not_load_loads_it(owls, tmp_path):
    (tmp_path / "new.patr").write_text("Rule S -> NP VP: <NP = .")
    with pytest.raises(PatrError):
        run(owls, ":load new.patr")
    (tmp_path / "new.patr").write_text(PATR)
    assert "Loaded new.patr" in owls.reload_if_saved()


def test_dictionaries_are_watched(owls, tmp_path):
    run(owls, ":init mine")
    assert "No analysis" in owls.answer("she glorps")
    with (tmp_path / "mine" / "words.dict").open("a") as file:
        file.write("glorp v 1 [I0] to do nothing much\n")
    assert "glorp(she)" in owls.reload_if_saved()


@pytest.fixture
def editor(tmp_path, monkeypatch):
    """An editor that notes its arguments and changes hooting to warbling."""
    (tmp_path / "editor.py").write_text(
        "import json, pathlib, sys\n"
        "pathlib.Path('opened').write_text(json.dumps(sys.argv[1:]))\n"
        "file = pathlib.Path(sys.argv[-1])\n"
        "file.write_text(file.read_text().replace('= hoot', '= warble'))\n"
    )
    monkeypatch.setenv("VISUAL", f'"{sys.executable}" editor.py')
    return lambda: json.loads((tmp_path / "opened").read_text())


@pytest.mark.parametrize(
    ("name", "line"),
    [("intransitive", 4), ("VP -> V Adv", 5), ("S", 2), ("hoots", 8), ("owls.patr:7", 7), ("", 1)],
)
def test_edit_opens_at_the_place_and_reloads(owls, editor, tmp_path, name, line):
    owls.answer("owl hoots")
    assert "warble(owl)" in run(owls, f":edit {name}")
    assert editor() == [f"+{line}", str(tmp_path / "owls.patr")]


def test_edit_goes_to_the_mistake(owls, editor, tmp_path):
    (tmp_path / "owls.patr").write_text("\n\nRule S -> NP VP: <NP = .")
    for line in (":reload", ":edit"):
        with pytest.raises(PatrError, match="last good"):
            run(owls, line)
    assert editor()[0] == "+3"


def test_edit_says_what_is_missing(owls, monkeypatch):
    with pytest.raises(PatrError, match="did you mean sentence"):
        run(owls, ":edit sentense")
    monkeypatch.setenv("VISUAL", "./no-such-editor")
    with pytest.raises(PatrError, match="cannot run the editor"):
        run(owls, ":edit")


def test_editors_are_told_the_line_in_their_own_way(monkeypatch, tmp_path):
    monkeypatch.setenv("VISUAL", "code --wait")
    command = editor_command(Place("g.patr", 9))
    assert command[1:] == ["--wait", "--goto", f"{tmp_path / 'g.patr'}:9"]


def test_test_compares_with_the_run_before(owls, tmp_path):
    assert "owls.txt: 4 passed" in run(owls, ":test")
    assert "{unused}" in run(owls, ":unused")
    run(owls, ":baseline")
    assert "form: hoot(owl)" in (tmp_path / "owls.baseline").read_text()
    (tmp_path / "owls.patr").write_text(PATR.replace("<NP n> = <VP n>", ""))
    run(owls, ":reload")
    assert "Since the last :test: 1 gained" in run(owls, ":test")
    assert "No change since the last :test" in run(owls, ":test")


@pytest.mark.parametrize("format_", FORMATS)
def test_commands_on_every_format(format_, tmp_path):
    session = Session(Setup(write_owls(tmp_path, format_).name))
    assert run(session, ":generate all 2") == "owl hoots\nowls hoot"
    assert "4 passed" in run(session, ":test")
    assert completed(session, "owl hoots ow") == ["owl hoots owl", "owl hoots owls"]
    session.answer("owl hoots")
    assert r"\textit{hoots}" in run(session, ":latex")


def test_generate_gives_others_each_time(foxes):
    first, second = (run(foxes, ":generate 3 kim the fox tries to chase yawn") for _ in range(2))
    assert len(first.split("\n")) == 3 and first != second
    assert run(foxes, ":generate all 2 kim slept") == "kim slept"


def test_pictures_are_saved_and_never_over_a_users_file(owls, tmp_path):
    owls.answer("owl hoots")
    for line in (
        ":draw a.svg",
        ":draw a.svg NP head",
        ":draw a.tex S <head trans>",
        ":page a.html",
    ):
        assert run(owls, line).startswith("Saved a.")
    assert ">ref<" in (tmp_path / "a.svg").read_text()
    assert "{pred} & {hoot}" in (tmp_path / "a.tex").read_text()
    assert "hoot(owl)" in (tmp_path / "a.html").read_text(encoding="utf-8")
    (tmp_path / "thesis.tex").write_text("Years of work.")
    for line in (":draw thesis.tex", ":draw owls.patr", ":page owls.patr", ":draw"):
        with pytest.raises(PatrError):
            run(owls, line)
    assert (tmp_path / "thesis.tex").read_text() == "Years of work."


def test_page_opens_a_browser(owls, monkeypatch, home):
    opened = []
    monkeypatch.setattr("webbrowser.open", lambda address: opened.append(address) or True)
    owls.answer("owl hoots")
    assert run(owls, ":page").startswith("Opened")
    assert opened == [(home / "cache" / "page.html").as_uri()]


def test_piped_lines_get_no_prompt_and_go_on_after_an_error(patr_cli, tmp_path):
    lines = ":nxet\n\x1b[2Jowl hoots\nowl hoots\n:quit\nowls hoot\n"
    status, out, err = patr_cli("-g", write_owls(tmp_path), stdin=lines)
    assert status == 2 and "did you mean :next" in err
    assert "hoot(owl)" in out and "hoot(owls)" not in out
    assert "parse>" not in out and "\x1b" not in out
