"""Natural slips, which must get a word of help and not a wrong answer."""

import os
import subprocess
import sys

import pytest

GRAMMAR = "Rule S -> N V: <N n> = <V n>.\nWord zoë: N.\nWord dort: V.\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.grm").write_text(GRAMMAR, encoding="utf-8")
    (tmp_path / "words.lex").write_text("\\w a\n\\c N\n")
    (tmp_path / "bare.fcfg").write_text("S -> V[N=sg, TR]\nV -> 'a'\n")
    (tmp_path / "empty.ana").write_text("")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("test", "g.grm", "--save"), "g.grm is a grammar, not a suite; name it with -g"),
        (("parse", "g.grm", "zoë dort"), "g.grm is a grammar, not a sentence"),
        (("parse", "-l", "g.grm", "dogs bark"), "g.grm:1: a lexicon cannot have rules"),
        (("parse", "-g", "words.lex", "a"), "a lexicon goes with a grammar"),
        (("parse", "-g", "bare.fcfg", "a"), "bare.fcfg:1:14: expected a feature with its value"),
        (("parse", "-g", "g.grm", "empty.ana"), "the file has no analysed words"),
        (("the dog barks",), 'patr parse "the dog barks"'),
        (("search", "dog"), "did you mean patr dictionary search?"),
    ],
)
def test_it_is_refused_with_the_way_out(patr_cli, tmp_path, arguments, message):
    run = patr_cli(*arguments)
    assert run.status == 2 and message in run.err
    assert not list(tmp_path.glob("*.baseline"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("\\F <n> = sg", "did you mean \\f?"),
        ("f <n> = sg", "more of the \\c field"),
        ("\\c V", "is a \\w line missing?"),
    ],
)
def test_a_stray_line_of_a_lexicon_is_reported(patr_cli, tmp_path, line, message):
    (tmp_path / "words.lex").write_text(f"\\w a\n\\c N\n{line}\n")
    found = patr_cli("check", "--format", "json", "-g", "g.grm", "-l", "words.lex").json[0]
    [stray] = (each for each in found["findings"] if each["code"] == "stray-field")
    assert stray["line"] == 3 and message in stray["message"]


@pytest.mark.skipif(sys.platform == "win32", reason="arguments there are never bytes")
def test_a_sentence_with_accents_in_an_ascii_locale():
    variables = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "repl", "parse", "-g", "g.grm", "zoë dort"]
    assert b"1 analysis" in subprocess.run(command, env=variables, capture_output=True).stdout
