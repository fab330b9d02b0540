"""`patr parse`, and the conventions that every command shares."""

import os
import subprocess
import sys

import pytest

GRAMMAR = """Rule S -> NP V <NP num> = <V num> <S head> = <V head> <V head agent> = <NP head>
    <S subject> = <NP head>.
Rule NP -> NP_1 NP_2 <NP num> = pl <NP head and> = <NP_2 head>.
Word owls: NP <num> = pl <head ref> = owl.  Word "<b>": NP <num> = pl.
Word ŋa: NP <num> = pl.  Word hoot: V <num> = pl <gloss> = "call out".  Word hoots: V <num> = sg.
"""
PROGRAM = [sys.executable, "-m", "repl"]


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "g.patr").write_text(GRAMMAR, encoding="utf-8")
    return tmp_path / "g.patr"


@pytest.fixture
def parse(patr_cli, grammar):
    return lambda *more, **given: patr_cli(
        "parse", "-g", grammar, "--format", "json", *more, **given
    )


def test_an_analysis_as_json(parse):
    run = parse("Owls hoot.")
    [answer] = run.json
    [analysis] = answer["analyses"]
    assert (run.status, answer["sentence"], answer["count"]) == (0, "Owls hoot.", 1)
    assert analysis["tree"]["children"][0] == {"cat": "NP", "word": "Owls"}
    owl = {"#": 1, "ref": "owl"}
    assert analysis["features"] == {"cat": "S", "head": {"agent": owl}, "subject": owl}


def test_each_input_gets_one_object_and_the_worst_sets_the_status(parse):
    run = parse("--max-words", 4, "owls hoots", "owls " * 5, "owls hooot", "owls hoot")
    starred, long, misspelt, good = run.json
    assert run.status == 2
    assert (starred["count"], good["count"]) == (0, 1) and starred["why"]
    assert "--max-words" in long["error"] and long["error"] in run.err
    assert (
        misspelt["unknown"] == ["hooot"] and "hoot" in misspelt["why"]["summary"].split("hooot")[-1]
    )
    assert parse("owls hoots", "owls hoot").status == 1


def test_max_limits_what_is_built(parse):
    [few], [none] = (parse("--max", most, "owls owls owls owls hoot").json for most in (2, 0))
    assert (few["count"], len(few["analyses"]), none["count"], none["analyses"]) == (5, 2, 5, [])
    assert "why" not in parse("--max", 0, "owls hoots").json[0]


def test_several_sentences_on_a_line_are_one_object(parse):
    [answer] = parse("Owls owls owls hoot. Owls hoot!").json
    assert [each["count"] for each in answer["sentences"]] == [2, 1]
    assert answer["count"] == len(answer["analyses"]) == 2
    features = answer["analyses"][0]["features"]
    assert features["1"]["subject"]["#"] != features["2"]["subject"]["#"]
    [failed] = parse("Owls hoot. Owls hoots.").json
    assert failed["count"] == 0 and failed["why"] == failed["sentences"][1]["why"]


def test_jobs_keep_the_order(parse, tmp_path):
    lines = ["owls " * (1 + n % 7) + ("hoots" if n % 5 == 0 else "hoot") for n in range(40)]
    (tmp_path / "in.txt").write_text("\n".join(lines))
    one, two = (parse("-f", tmp_path / "in.txt", "--max", 1, "--jobs", n) for n in (1, 2))
    assert one == two
    assert [answer["sentence"] for answer in two.json] == lines


def test_standard_input_is_read_like_any_file(parse, variant):
    answers = parse("-f", "-", stdin=variant("owls hoot\nowls hoots\n")).json
    assert [(a["sentence"], a["count"]) for a in answers] == [("owls hoot", 1), ("owls hoots", 0)]


def test_text_shows_glosses_and_can_leave_unification_off(patr_cli, grammar):
    assert "call out" in patr_cli("parse", "-g", grammar, "--glosses", "owls hoot").out
    assert patr_cli("parse", "-g", grammar, "--no-unification", "owls hoots").status == 0


def test_options_may_stand_before_the_command(patr_cli, grammar):
    assert patr_cli("-g", grammar, "--format", "json", "parse", "owls hoot").json[0]["count"] == 1


def test_a_broken_grammar_is_unusable_input(parse, grammar):
    grammar.write_text("Rule S -> NP V\n  <NP num = <V num>.")
    run = parse("owls hoot")
    assert run.status == 2
    assert f"{grammar}:2:3" in run.err and "<NP num = <V num>" in run.err


def test_a_doubtful_encoding_is_mentioned(parse, grammar):
    grammar.write_bytes("Rule S -> N. Word сова: N.".encode("cp1251"))
    assert "--encoding" in parse("сова").err
    assert parse("--encoding", "cp1251", "сова")[::2] == (0, "")


def test_escape_codes_in_a_sentence_stay_text(patr_cli, grammar):
    run = patr_cli("parse", "-g", grammar, "\x1b[2Jowls hoot", "<b> hoot")
    assert "\x1b" not in run.out + run.err and "<b>" in run.out


def test_a_console_that_is_not_utf8(grammar):
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    for format_ in ("text", "json"):
        command = [*PROGRAM, "parse", "-g", grammar, "--format", format_, "ŋa hoot"]
        run = subprocess.run(command, env=environment, capture_output=True)
        assert (run.returncode, run.stderr) == (0, b"") and b"\\u014ba" in run.stdout


def test_a_closed_pipe_ends_the_program_quietly(grammar, tmp_path):
    (tmp_path / "in.txt").write_text("owls hoot\n" * 5000)
    command = [*PROGRAM, "parse", "-g", grammar, "-f", tmp_path / "in.txt"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 141)
