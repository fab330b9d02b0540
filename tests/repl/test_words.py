"""The commands of the bridge: codes, lookup, corrections and export."""

import io

import pytest

from repl.cli import main
from repl.prompt.session import Session
from repl.prompt.shell import respond
from repl.setup import Setup
from repl.terminal.completion import completions

GRAMMAR = """
Parameter Dictionary is w.dict.
Rule S -> NP V NP_2: <S head> = <V head>  <V object> = <NP_2>.
Let TakesNP be <head trans arg2> = <object head trans>.
Word kim: NP <head trans ref> = kim.
"""
WORDS = """
zib v 1 [I0] to idle
zib v 2 [T1,5;V3] to reckon
zib n 1 [C] a spell of idling
zib off v adv 1 [I0] to leave
zob v 1 [I0] to doze
"""


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch, home):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.patr").write_text(GRAMMAR)
    (tmp_path / "w.dict").write_text(WORDS)


@pytest.fixture
def prompt(patr_cli):
    return lambda *lines: patr_cli("-g", "g.patr", stdin="\n".join(lines))


def test_codes_answers_each_field_even_after_a_bad_one(patr_cli):
    run = patr_cli("codes", "--format", "json", "Q1", "T1(of);V3")
    assert run.status == 2 and "letter Q" in run.json[0]["error"]
    assert [code["code"] for code in run.json[1]["codes"]] == ["T1", "V3"]
    assert run.json[1]["frames"][1]["prep"] == ["of"]
    frame = run.json[1]["frames"][2]
    assert (frame["takes"], frame["arity"], frame["type"]) == (["NP", "NP", "Inf"], 3, "OEqui")


def test_codes_as_text(patr_cli, prompt):
    for run in (patr_cli("codes", "T5,V3"), prompt(":codes T5,V3")):
        assert "ORaising, by rule 3" in run.out and "a comma stands before V3" in run.out
        assert "V TakesNPInf ObjectRaising Dyadic" in run.out


def test_lookup_as_json(patr_cli):
    run = patr_cli("lookup", "-d", "w.dict", "--format", "json", "Zibbed", "zibs off", "zibbb")
    zib, phrasal, unknown = run.json
    sense = zib["senses"][1]
    assert (sense["lemma"], sense["pos"], sense["sense"]) == ("zib", "v", 2)
    assert (sense["source"], sense["definition"]) == ("w.dict", "to reckon")
    assert (sense["codes"], sense["inflections"]) == (
        ["T1", "T5", "V3"],
        ["Past", "PastParticiple"],
    )
    assert (len(zib["senses"]), zib["compounds"]) == (2, ["zib off"])
    assert phrasal["senses"][0]["frames"][0]["particle"] == "off"
    assert run.status == 1 and not unknown["senses"] and "zib" in unknown["near"]


def test_lookup_says_where_each_code_came_from(patr_cli):
    [sense] = patr_cli("lookup", "--format", "json", "hate v 1").json[0]["senses"]
    origins = {code["text"]: code["origin"] for code in sense["code_details"]}
    assert (origins["T1"], origins["T4"]) == ("wordnet", "supplement")
    assert "T4 from supplement" in " ".join(patr_cli("lookup", "hate v 1").out.split())


def test_lookup_goes_on_to_feature_structures(patr_cli):
    run = patr_cli("lookup", "-g", "g.patr", "--features", "--format", "json", "zibs", "--sense", 2)
    used, *unused = run.json[0]["senses"][0]["entries"]
    trans = used["features"][0]["head"]["trans"]
    assert (used["form"], trans["pred"], trans["sense-no"]) == ("zibs", "zib", "2")
    assert unused[0]["unused"] == "the grammar does not define TakesSBar"


def test_lookup_at_the_prompt(prompt):
    stages = prompt(":lookup zibbed v 2").out
    shown = ["[T1,5;V3] in w.dict", "T1; T5; V3", "NP NP Inf (ORaising)", "V TakesNP", "pred: zib"]
    assert sorted(shown, key=stages.index)[:2] == shown[:2] and "sense-no: 2" in stages
    assert "ref: kim" in prompt(":lookup kim").out
    assert "it has zib n 1, zib v 1 to 2" in prompt(":lookup zib v 7").out
    assert "did you mean zib" in prompt(":lookup zibbb").out


def test_a_word_with_many_senses_fits_the_screen(prompt, monkeypatch):
    monkeypatch.setattr("repl.prompt.words.screen", lambda: (80, 24))
    cut, whole = (prompt(":use builtin", f":lookup {word}").out for word in ("take", "take v"))
    assert len(cut.splitlines()) < 24 and "more: :lookup take v" in cut
    assert "  42 [" in whole


def test_a_redirected_export_is_utf_8_whatever_the_console(tmp_path, monkeypatch):
    (tmp_path / "w.dict").write_text("čaj n 1 [U]", encoding="utf-8")
    monkeypatch.setattr("sys.stdout", out := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["export", "-d", "w.dict", "--all", "--format", "dict"]) == 0
    assert "čaj n 1 [U]" in out.buffer.getvalue().decode()


def test_a_correction_shows_the_sentence_again_and_can_be_undone(prompt):
    run = prompt("kim zobbed kim", ":add zob 1 T1", ":corrections", ":undo")
    before, after, undone = run.out.split("\n\nkim zobbed kim\n")
    assert "No analysis" in before and "T1 from corrections.dict" in before
    assert after.startswith("1 analysis") and "1 zob v 1 [+T1]" in after
    assert undone.startswith("No analysis")


def test_corrections_outlast_the_prompt_and_reach_other_commands(prompt, patr_cli):
    prompt(":remove zib 2 T1", ":type zib 2 OEqui", ":add zib off 1 T1", ":add zib 1 U")
    assert patr_cli("parse", "-g", "g.patr", "kim zibs kim").status == 1
    listed = patr_cli("corrections", "list", "--format", "json").json
    assert [(c["lemma"], c["pos"], c["codes"] or c["types"]) for c in listed] == [
        *[("zib", "v", "-T1"), ("zib", "v", "OEqui"), ("zib off", "v", "+T1"), ("zib", "n", "+U")]
    ]
    assert "zib v 2 [-T1]" in patr_cli("corrections", "undo", 1, "-g", "g.patr").out
    assert patr_cli("parse", "-g", "g.patr", "kim zibs kim").status == 0


def test_two_prompts_share_a_file_and_each_undoes_its_own(capsys):
    one, other = Session(Setup("g.patr")), Session(Setup("g.patr"))
    respond(one, ":add zob 1 T1")
    respond(other, ":add zib v 1 T1")
    assert respond(other, "kim zobs kim") == 0
    respond(one, ":undo")
    capsys.readouterr()
    respond(other, ":corrections")
    listed = capsys.readouterr().out
    assert "zib v 1" in listed and "zob" not in listed


def test_a_correction_needs_no_readable_grammar_file(tmp_path):
    session = Session(Setup("g.patr"))
    (tmp_path / "g.patr").write_text("Rule ->")
    respond(session, ":add zob 1 T1")
    assert respond(session, "kim zobs kim") == 0


def test_corrections_go_to_the_file_that_is_named(prompt, patr_cli, tmp_path, home):
    prompt(":corrections mine.dict", ":add zob T1")
    patr_cli("corrections", "add", "zob", "v", 1, "V3", "-d", "w.dict", "--corrections", "new.dict")
    assert (tmp_path / "mine.dict").read_text().endswith("zob v 1 [+T1]\n")
    assert (tmp_path / "new.dict").read_text().endswith("zob v 1 [+V3]\n")
    assert not (home / "corrections.dict").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (":add", "name a sense and then the codes"),
        (":add zib T3", "say which sense is meant: 'zib v 1', 'zib v 2'"),
        (":remove zub 1 T1", "has no 'zub'"),
        (":undo", "none to undo"),
        (":undo 3", "there is no correction 3"),
        (":lookup", "name a word"),
        (":export", "FILE"),
        (":export zib", "name the file first"),
        (":export out.patr", "type a sentence first"),
        (":export g.patr zib", "is no export"),
    ],
)
def test_a_mistake_at_the_prompt_is_explained(prompt, line, message):
    run = prompt(line)
    assert run.status == 2 and message in run.err


def test_completion_offers_words_codes_and_types():
    session = Session(Setup("g.patr"))

    def offered(line):
        return [candidate.text for candidate in completions(session, line)]

    assert offered(":lookup zi") == ["zib"]
    assert offered(":remove zib v 2 T") == ["T1", "T5"]
    assert offered(":type zib v 2 O") == ["ORaising", "OEqui"]


@pytest.mark.parametrize("what", [["zib"], ["--text", "-"], ["--code", "T1"], ["zi*"], ["--all"]])
def test_an_export_parses_with_the_bridge_off(patr_cli, what):
    export = ("dictionary", "export", "-g", "g.patr", "-o", "out.lex", *what)
    assert patr_cli(*export, stdin="kim zibbed kim").status == 0
    parse = ("parse", "-g", "g.patr", "-d", "none", "--format", "json", "kim zibbed kim")
    assert patr_cli(*parse).json[0]["unknown"] == ["zibbed"]
    assert patr_cli(*parse, "-l", "out.lex").json[0]["words"][0]["kept"] == [2]


def test_an_export_holds_the_corrections(prompt, tmp_path):
    prompt(":add zob T1", "kim zobs kim", ":export last.patr", ":export zob.dict zob")
    assert "Word zobs:" in (tmp_path / "last.patr").read_text()
    assert "zob v 1 [I0;T1] to doze" in (tmp_path / "zob.dict").read_text()


def test_an_export_replaces_only_an_export(patr_cli, tmp_path):
    export = ("export", "-d", "w.dict", "zob", "-o")
    assert [patr_cli(*export, f).status for f in ("a.json", "a.json", "w.dict")] == [0, 0, 2]
    assert (tmp_path / "w.dict").read_text() == WORDS
    assert patr_cli(*export, "w.dict", "--replace").status == 0
    assert "zib" not in (tmp_path / "w.dict").read_text()


def test_an_export_reports_what_it_lacks(patr_cli, tmp_path):
    run = patr_cli("export", "-g", "g.patr", "zub", "-o", "out.patr")
    assert run.status == 1 and "unknown: zub" in run.err and not (tmp_path / "out.patr").exists()
    assert patr_cli("export").status == patr_cli("export", "--all", "zib").status == 2
    assert "% start S" in patr_cli("export", "-d", "w.dict", "zob", "--format=fcfg", "--rules").out
