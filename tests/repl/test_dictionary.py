import pytest

from tests.miniatures import MINIATURES, text_of

pytestmark = pytest.mark.usefixtures("home")
TAPE = MINIATURES / "tape.lisp"


@pytest.fixture
def searching(patr_cli):
    patr_cli("dictionary", "import", TAPE)
    return lambda *arguments: patr_cli("dictionary", "search", "-d", "tape", *arguments)


@pytest.fixture
def prompt(patr_cli, tmp_path):
    grammar = tmp_path / "least.patr"
    grammar.write_text("Rule S -> N.\nWord it: <cat> = N.\n")
    return lambda *lines: patr_cli("-g", grammar, stdin="\n".join(lines))


def test_import_list_and_remove(patr_cli):
    run = patr_cli("dictionary", "import", TAPE, "--name", "mine")
    assert (run.status, run.err) == (0, "")
    assert "Read: 6 headwords, 10 senses" in run.out
    (listed,) = patr_cli("dictionary", "list", "--format", "json").json
    assert [info["name"] for info in listed["dictionaries"]] == ["builtin", "mine"]
    run = patr_cli("dictionary", "remove", "absent", "mine", "builtin", "--format", "json")
    assert (run.status, ["error" in row for row in run.json]) == (2, [True, False, True])
    assert "mine" not in patr_cli("dictionary", "list").out


def test_an_import_reports_broken_entries_and_succeeds(patr_cli, tmp_path):
    path = tmp_path / "broken.lisp"
    path.write_text(text_of("tape.lisp").replace("!< S !<", "!< Q !<"), encoding="utf-8")
    run = patr_cli("dictionary", "import", path, "--format", "json")
    (report,) = run.json
    assert (run.status, report["senses"], report["skipped"]) == (0, 9, 1)
    assert report["problems"][0]["line"] == 23
    assert f"warning: {path}:23:" in run.err


def test_a_failed_import_still_prints_json(patr_cli, tmp_path):
    run = patr_cli("dictionary", "import", tmp_path / "absent", "--format", "json")
    assert (run.status, list(run.json[0])) == (2, ["path", "error"])


def test_search_as_text(searching):
    run = searching("--type", "ORaising")
    assert run.out == "reckon v 2 [T5a;V3;X(to be)1;X(to be)7] {ORaising} to take as true\n"
    assert (run.status, run.err) == (0, "1 sense in tape\n")
    assert searching("blow", "off").out.startswith("blow off v adv 1 [T1(at)]")
    assert searching("blow*", "--max", "0").out == "7 senses in tape\n"


def test_a_search_that_finds_nothing_names_the_criterion_at_fault(searching):
    run = searching("--code", "V3", "--frame", "NP Imf")
    assert (run.status, run.err) == (1, "0 senses in tape; it has nothing for --frame 'NP Imf'\n")
    assert searching("--code", "V3", "--subject", "MT").err == "0 senses in tape\n"


def test_search_as_json(searching):
    (found,) = searching("--code", "V3", "--max", "1", "--format", "json").json
    assert (found["dictionary"], found["count"]) == ("tape", 2)
    assert [(s["lemma"], s["sense"], s["source"]) for s in found["senses"]] == [("coax", 1, "tape")]
    run = searching("--code", "Q1", "--format", "json")
    assert (run.status, list(run.json[0])) == (2, ["error"])


def test_the_appendix(searching):
    assert "Object raising (ORaising): 1 sense in tape\nreckon (2)\n" in searching("--appendix").out
    (found,) = searching("--appendix", "--format", "json").json
    assert found["counts"] == {"SRaising": 0, "SEqui": 0, "ORaising": 1, "OEqui": 1}
    assert found["types"]["OEqui"] == [{"lemma": "coax", "pos": "v", "sense": 1, "source": "tape"}]


def test_a_search_can_be_exported(searching, patr_cli):
    run = patr_cli("dictionary", "export", "-d", "tape", "--code", "V3", "--format", "dict")
    lines = [line.split(" [")[0] for line in run.out.splitlines() if line[:1].isalpha()]
    assert lines == ["coax v 1", "reckon v 2"]


def test_a_search_needs_something_to_look_for(searching):
    run = searching()
    assert run.status == 2
    assert "give a word" in run.err


def test_a_dictionarys_text_cannot_steer_the_terminal(patr_cli, tmp_path):
    (tmp_path / "odd.dict").write_text("grue n 1 [C] a \x1b[2J beast\n")
    run = patr_cli("dictionary", "search", "grue", "-d", tmp_path / "odd.dict")
    assert "beast" in run.out
    assert "\x1b" not in run.out


def test_the_prompt_imports_searches_and_pages(prompt):
    run = prompt(f":import {TAPE}", ":use tape", ":search blow --max 4", ":search", ":dictionaries")
    assert run.status == 0
    assert "6 senses in tape; these are 1 to 4  (:search shows more)" in run.out
    assert "blow-by-blow adj 1 [A] telling each step in turn\n6 senses in tape; these" in run.out
    assert "\ntape " in run.out


def test_the_prompt_explains_mistakes_and_keeps_the_dictionary_in_use(prompt):
    run = prompt(f":import {TAPE}", ":use tape", ":search --cod V3", ":dictionaries remove tape")
    assert "--code" in run.err
    assert "tape is in use" in run.err
    assert "Removed tape" in prompt(":dictionaries remove tape").out
