import pytest

GRAMMAR = """\
Parameter Dictionary is builtin.
Let TakesIntransNP be <frame> = alone.
Rule S -> Name V.
Word kim: <cat> = Name.
"""
DICTIONARY = """\
drift v 1 [T1] to push along
drift v 2 [I0] to move slowly
move v 1 [I0] to go
gout n 1 [U] a disease of the joints
cart n 1 [C] a wooden vehicle
"""


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.patr").write_text(GRAMMAR, encoding="utf-8")
    (tmp_path / "own.dict").write_text(DICTIONARY, encoding="utf-8")
    glossary = "term;definition\nflu;a viral disease\nhat;a cap\n"
    (tmp_path / "terms.csv").write_text(glossary, encoding="utf-8")


def test_define_gives_one_object_for_each_input(patr_cli):
    run = patr_cli("define", "--format", "json", "--pos", "n", "poodles", "qqqz")
    assert run.status == 1
    assert run.json[0]["senses"][0]["head"] == "dog"
    assert run.json[1]["senses"] == []


def test_define_text_with_chain_and_trace(patr_cli):
    run = patr_cli("define", "--text", "--chain", "--trace", "--format", "json", "a large boat")
    (sense,) = run.json[0]["senses"]
    assert sense["structure"] == {"class": "boat", "properties": ["large"]}
    assert sense["chain"]["senses"][0]["lemma"] == "boat"
    assert sense["trace"]["rules"][0]["rule"] == "n-100"


def test_no_match_is_a_negative_answer(patr_cli):
    for command in ("define", "concepts"):
        run = patr_cli(command, "--text", "of the")
        assert run.status == 1
        assert "matches" in run.out


@pytest.mark.usefixtures("files")
def test_statistics(patr_cli):
    run = patr_cli("define", "-d", "own.dict", "--statistics", 10, "--pos", "v")
    assert run.out.startswith("3 definitions: 100.0% with a head")
    assert patr_cli("define", "--statistics", 10, "boat").status == 2


def test_concepts_of_a_term(patr_cli):
    run = patr_cli("concepts", "--format", "json", "hepatitis", "hammer")
    assert ["disease", "g_affects", "liver"] in run.json[0]["relations"]
    assert run.json[1]["relations"] == []


@pytest.mark.usefixtures("files")
def test_a_glossary_is_parsed_whole_or_searched(patr_cli):
    arguments = ("concepts", "--glossary", "terms.csv", "--format", "json")
    assert [(row["term"], row["relations"]) for row in patr_cli(*arguments).json] == [
        ("flu", [["disease", "caused_by", "virus"]]),
        ("hat", []),
    ]
    run = patr_cli(*arguments, "--find", "caused_by=virus", "slot=x")
    assert [found["term"] for found in run.json[0]["terms"]] == ["flu"]
    assert (run.status, "error" in run.json[1]) == (2, True)


@pytest.mark.usefixtures("files")
def test_the_prompt_opens_the_kept_sense(patr_cli):
    run = patr_cli("-g", "g.patr", "-d", "own.dict", stdin="kim drifts\n:define drifts\n")
    assert "manner: slowly" in run.out
    assert "drift > move 1" in run.out
    assert "class: push" not in run.out


@pytest.mark.usefixtures("files")
def test_concepts_at_the_prompt(patr_cli):
    lines = ":terms affects the joints\n:domain artefact\n:concepts cart\n:domain nothing\n"
    run = patr_cli("-g", "g.patr", "-d", "own.dict", stdin=lines)
    assert "gout n 1" in run.out
    assert "artefact  made_of  wooden" in run.out
    assert "no domain or file" in run.err
