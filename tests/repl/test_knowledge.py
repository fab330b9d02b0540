import pytest


@pytest.fixture
def words(tmp_path, home):
    (tmp_path / "w.dict").write_text(
        "map n 1 [C] a paper sheet used for navigating\nchart n 1 [C] a map of the sea\n"
        "zib n 1 [C] a small zob\nzob n 1 [C] a large zib\n"
    )
    return ("-d", tmp_path / "w.dict")


def test_json_has_the_parent_and_the_qualia(patr_cli, words):
    run = patr_cli("knowledge", *words, "--format", "json", "chart", "chrat")
    [sense], none = (answer["senses"] for answer in run.json)
    assert (sense["sense"], sense["parent"]) == (1, "map")
    assert sense["features"]["rqs"]["telic"] == {"pred": "navigate"}
    assert (none, run.status) == ([], 1)


def test_check_lists_the_ill_formed_entries(patr_cli, words):
    run = patr_cli("knowledge", *words, "--check")
    assert [line.split(": ")[:2] for line in run.out.splitlines()] == [
        ["zib_n_1", "circular"],
        ["zob_n_1", "circular"],
    ]
    assert run.status == 1 and "2 entries ill-formed" in run.err


def test_the_hierarchy_is_drawn(patr_cli, words):
    assert patr_cli("knowledge", *words, "--hierarchy", "chart").out.startswith("map_n_1")
    assert (
        '"map_n_1" -> "chart_n_1"' in patr_cli("knowledge", *words, "--format", "dot", "chart").out
    )
    assert patr_cli("types", "--format", "json", "creature").json[0]["children"] == [
        "human",
        "animal",
    ]


def test_at_the_prompt_a_correction_shows_at_once(patr_cli, words, tmp_path):
    (tmp_path / "mine.psorts").write_text("Psort map_n_1: <rqs telic pred> = explore.")
    typed = f":knowledge chart\n:psorts {tmp_path / 'mine.psorts'}\n:knowledge chart\n"
    before, after = patr_cli(*words, stdin=typed).out.split("Using ")
    assert "navigate" in before and "explore" in after
