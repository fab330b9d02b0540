"""`patr test`, `patr generate` and `patr init`."""

import pytest
from lxml import etree

from ldoce_bridge import ENGLISH
from patr import Parser, load_grammar
from patr.workbench.suites import run_suite
from tests.small_grammars import FORMATS, PATR, SUITE, TEACHING, write_owls


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def owls(tmp_path, patr_cli):
    write_owls(tmp_path)
    return lambda *arguments, **options: patr_cli("test", "-g", "owls.patr", *arguments, **options)


@pytest.mark.parametrize("format_", FORMATS)
def test_every_format_with_its_unused_rule_and_a_baseline(format_, tmp_path, patr_cli):
    given = ("test", "-g", write_owls(tmp_path, format_), "--format", "json")
    saving = patr_cli(*given, "--save")
    [report] = saving.json
    assert (saving.status, report["passed"], report["failed"]) == (0, 4, 0)
    assert [result["count"] for result in report["results"]] == [1, 1, 0, 0]
    [unused] = report["unused_rules"]
    assert "Adv" in unused["rule"] or "unused" in unused["rule"]
    [again] = patr_cli(*given).json
    assert (report["compared"], again["compared"], again["changes"]) == (False, True, [])


def test_failures_are_placed_and_explained(owls):
    status, out, _ = owls("-", stdin="# mine\n2: owl hoots\n*owls hoot\nlark hoots\nowl hoots")
    assert status == 1
    assert "standard input:2: expected 2 analyses, found 1\n    hoot(owl)" in out
    assert "✗ *owls hoot\n  standard input:3: expected no analysis, found 1" in out
    assert "expected an analysis, found none (unknown: lark)" in out
    assert "1 passed, 3 failed" in out
    assert "hoot(owl)" not in owls("-", "--explain", 0, stdin="2: owl hoots").out


def test_a_suite_however_it_was_saved(owls, variant, tmp_path):
    clean = owls("--format", "json").json[0]["results"]
    (tmp_path / "owls.txt").write_bytes(variant(SUITE))
    saved = owls("--format", "json").json[0]["results"]
    assert [r | {"line": 0} for r in saved] == [r | {"line": 0} for r in clean]


def test_what_an_edit_changed(owls, tmp_path):
    owls("--save")
    edited = PATR.replace("hoot:  V  <n> = pl", "hoot: V <n> = sg").replace("= owl.", "= bird.")
    (tmp_path / "owls.patr").write_text(edited)
    (tmp_path / "owls.txt").write_text(SUITE + "*hoot\n")
    status, out, _ = owls()
    assert status == 1
    assert "Since owls.baseline: 1 gained, 1 lost, 1 changed" in out
    assert "+ gained  owl hoot\n" in out and "- lost    owls hoot\n" in out
    assert "owl hoots  (logical form)\n    - form: hoot(owl)\n    + form: hoot(bird)" in out
    assert "1 sentence new" in out
    assert "Since" not in owls("--no-baseline").out


def test_a_change_fails_until_it_is_saved(owls, tmp_path):
    owls("--save")
    (tmp_path / "owls.patr").write_text(PATR.replace("= owl.", "= bird."))
    assert [owls().status, owls("--save").status, owls().status] == [1, 0, 0]


def test_changed_senses(tmp_path):
    def run(codes, baseline=None):
        (tmp_path / "my.dict").write_text(f"hoot v 1 [I0] to cry\nhoot v 2 [{codes}] to jeer\n")
        parser = Parser(load_grammar(TEACHING / "4-dictionary.patr"), dictionaries=["my.dict"])
        return run_suite(parser, "my.txt", baseline)

    (tmp_path / "my.txt").write_text("kim hoots")
    [change] = run("I0", run("T1").baseline).changes
    assert (change.kinds, change.added) == (["senses"], [("senses", "word 2, hoot v 1 2")])


def test_a_count_is_of_the_analyses_that_can_be_built(tmp_path, patr_cli):
    restricted = "Parameter Packing restrictor is n.\n" + PATR
    write_owls(tmp_path).write_text(restricted)
    assert patr_cli("test", "-g", "owls.patr").status == 0


def test_junit(owls, tmp_path):
    owls("--save")
    (tmp_path / "owls.patr").write_text(PATR.replace("= owl.", "= bird."))
    (tmp_path / "owls.txt").write_text(SUITE + "<b> & \x01\nowl owl owl owl\n")
    assert owls("--junit", "out/junit.xml", "--max-words", 3).status == 1
    root = etree.parse(tmp_path / "out" / "junit.xml").getroot()
    assert [root.get(name) for name in ("tests", "failures", "errors")] == ["6", "2", "1"]
    faults = {case.get("name"): case[0] for case in root.iter("testcase") if len(case)}
    assert "+ form: hoot(bird)" in faults["owl hoots"].text
    assert faults["<b> & \\x01"].text.startswith("owls.txt:5: expected an analysis")
    assert faults["owl owl owl owl"].tag == "error"


def test_several_cores_and_several_sentences_on_a_line(owls, tmp_path):
    (tmp_path / "owls.txt").write_text(SUITE + "1: Owl hoots. Owls hoot.\n*Owl hoots. Owl hoot.")
    alone = owls("--format", "json")
    assert alone.status == 0 and owls("--format", "json", "-j", 2).json == alone.json


def test_a_folder_and_a_suite_that_cannot_be_read(owls, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more" / "a.txt").write_text("owl hoots")
    (tmp_path / "more" / "b.txt").write_text("# nothing yet")
    run = owls("more", "gone.txt", "owls.txt", "--format", "json")
    assert run.status == 2 and "has no sentences" in run.err
    assert ["error" in report for report in run.json] == [False, True, True, False]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--baseline", "gone"], "cannot read"),
        (["--save", "--baseline", "owls.patr"], "left as it is"),
        (["--junit", "owls.patr"], "overwrite"),
        (["--junit", "owls.txt"], "overwrite"),
        (["--save", "--watch"], "cannot go with"),
        (["-", "--save"], "name it with --baseline"),
    ],
)
def test_nothing_is_lost_to_a_slip(owls, tmp_path, arguments, cause):
    run = owls(*arguments)
    assert run.status == 2 and cause in run.err
    assert [(tmp_path / name).read_text() for name in ("owls.patr", "owls.txt")] == [PATR, SUITE]


def test_watching(owls, tmp_path, monkeypatch):
    edits = ["Rule S -> NP VP: <NP = .", None, PATR.replace("= owl.", "= bird."), None]

    def sleep(_):
        if not edits:
            raise KeyboardInterrupt
        if text := edits.pop(0):
            (tmp_path / "owls.patr").write_text(text)

    monkeypatch.setattr("repl.commands.test.time.sleep", sleep)
    status, out, err = owls("--watch")
    assert status == 130 and "owls.patr:1:" in err
    assert out.count("4 passed") == 2 and "Since the last run: 1 changed" in out


def test_generate(tmp_path, patr_cli):
    given = ("generate", "-g", write_owls(tmp_path))
    assert patr_cli(*given, "--all", "--forms", "-n", 1).out == "owl hoots\n  hoot(owl)\n"
    assert "more than 1" in patr_cli(*given, "--all", "-n", 1).err
    assert "Only 2" in patr_cli(*given).err
    [row] = patr_cli(*given, "--words", "owls hoot hoots", "--format", "json").json
    assert (row["sentence"], row["count"], row["logical_form"]) == ("owls hoot", 1, "hoot(owls)")
    assert patr_cli(*given, "--length", 1).status == 1
    assert patr_cli(*given, "--also", "lark").status == 2


def test_generate_uses_a_small_dictionary_whole(tmp_path, patr_cli):
    (tmp_path / "my.dict").write_text("hoot v 1 [I0] to cry\n")
    run = patr_cli("generate", "-g", TEACHING / "4-dictionary.patr", "-d", "my.dict", "--all")
    assert {"kim hoots", "kim hooted", "the foxes hoot"} <= set(run.out.splitlines())


def test_every_sentence_generated_in_english_parses(patr_cli):
    sentences = patr_cli("generate", "-n", 10).out.splitlines()
    parser = Parser(load_grammar(ENGLISH))
    assert len(sentences) == 10 and all(parser.parse(s).analyses(1) for s in sentences)


@pytest.mark.parametrize("grammar", sorted(TEACHING.glob("*.patr")), ids=lambda path: path.stem)
def test_the_teaching_grammars_pass_their_suites(grammar, patr_cli):
    status, out, err = patr_cli("test", "-g", grammar)
    assert (status, err) == (0, ""), out
    assert "No sentence used" not in out


def test_init_makes_a_grammar_whose_suite_passes(patr_cli, tmp_path):
    [made] = patr_cli("init", "new/my grammar", "--format", "json").json
    run = patr_cli("test", "-g", made["grammar"], made["suite"], "--format", "json")
    assert (run.status, run.err, run.json[0]["unused_rules"]) == (0, "", [])
    [parse] = patr_cli("parse", "-g", made["grammar"], "She vlogs", "--format", "json").json
    assert (parse["words"][0]["kept"], parse["words"][0]["dropped"]) == ([1], [2])
    assert "persuade" not in load_grammar(made["grammar"]).entries


def test_init_overwrites_nothing(patr_cli, tmp_path):
    (tmp_path / "words.dict").write_text("mine")
    assert patr_cli("init", ".").status == patr_cli("init", "words.dict").status == 2
    assert [(f.name, f.read_text()) for f in tmp_path.iterdir()] == [("words.dict", "mine")]
