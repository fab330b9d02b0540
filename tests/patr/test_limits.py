"""Input past a limit is refused with the limit's option. The benchmark times the same inputs."""

import pytest

from benchmarks.limits import REFUSALS
from patr import LimitError, Limits, load_grammar, using_limits


@pytest.mark.parametrize("refusal", REFUSALS, ids=lambda refusal: refusal.name)
def test_a_refusal_names_its_cause(patr_cli, tmp_path, refusal):
    for name, text in refusal.files.items():
        (tmp_path / name).write_text(text)
    grammar = tmp_path / next(iter(refusal.files))
    # Lower than the defaults, which are reached in the same way but take seconds.
    lower = ("--max-edges", 3000, "--max-expansions", 500, "--max-nodes", 2000)
    run = patr_cli("parse", "-g", grammar, *lower, refusal.sentence)
    assert run.status == 2
    assert refusal.message in run.err


def test_a_file_that_is_too_large_is_not_read(tmp_path):
    (tmp_path / "g.patr").write_text("Rule S -> A." + " " * 1_000_000)
    with using_limits(Limits(file_size=1)), pytest.raises(LimitError, match="--max-file-size"):
        load_grammar(tmp_path / "g.patr")
    assert load_grammar(tmp_path / "g.patr").rules


def test_a_sentence_that_takes_too_long_does_not_stop_the_batch(patr_cli, tmp_path, monkeypatch):
    (tmp_path / "g.patr").write_text("Rule {pair} S -> S_1 S_2. Word a: S.")
    ticks = iter(range(10**6))
    for module in ("parser", "chart", "result"):
        monkeypatch.setattr(f"patr.parsing.{module}.monotonic", lambda: next(ticks))
    run = patr_cli("parse", "-g", tmp_path / "g.patr", "--format", "json", "a " * 20, "a a")
    slow, quick = run.json
    assert "--max-seconds" in slow["error"] and "{pair}" in slow["error"]
    assert quick["count"] == 1
