import pytest

GRAMMAR = """\
Rule {clause} S -> NP VP: <NP number> = <VP number>.
Rule VP -> V NP: <VP number> = <V number>.
Rule VP_1 -> VP_2 PP: <VP_1 number> = <VP_2 number>.
Rule NP_1 -> NP_2 PP: <NP_1 number> = <NP_2 number>.
Rule PP -> P NP.
Let Plural be <number> = plural.
Word owls: NP Plural.
Word see: V Plural.
Word sees: V <number> = singular.
Word near: P.
"""
AMBIGUOUS = "owls see owls near owls near owls"


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "g.patr").write_text(GRAMMAR)
    return tmp_path / "g.patr"


def test_why_answers_each_input_in_its_own_way(patr_cli, grammar):
    run = patr_cli(
        "why", "-g", grammar, "--format", "json", "owls sees owls", AMBIGUOUS, "owls see owls"
    )
    failed, ambiguous, plain = run.json
    assert run.status == 1
    assert failed["why"]["causes"][0]["kind"] == "clash"
    assert (ambiguous["count"], len(ambiguous["questions"])) == (5, 2)
    assert plain["agreements"][0]["feature"] == "number"


def test_choices_are_made_in_rounds(patr_cli, grammar):
    def count(*options):
        return patr_cli("why", "-g", grammar, "--format", "json", AMBIGUOUS, *options).json[0][
            "count"
        ]

    assert count("--choose", "1") + count("--choose", "-1") == 5
    assert count("--choose", "1", "--choose", "1") == 1


@pytest.mark.parametrize(
    "options", [("--choose", "x"), ("--choose", "99"), ("--sense", "1"), ("--word", "owls")]
)
def test_bad_options_of_why(patr_cli, grammar, options):
    assert patr_cli("why", "-g", grammar, AMBIGUOUS, *options).status == 2


def test_check_has_a_status_and_stays_short(patr_cli, grammar):
    assert patr_cli("check", grammar)[:2] == (0, "Nothing to report.\n")
    grammar.write_text(GRAMMAR + "".join(f"Word w{n}: NP Small{n}.\n" for n in range(20)))
    run = patr_cli("check", "-g", grammar)
    assert (run.status, len(run.out.splitlines())) == (1, 7)
    assert len(patr_cli("check", grammar, "--all").out.splitlines()) == 21
    assert patr_cli("check", grammar, "--ignore", "duplicate,undefined-template").status == 0
    first = patr_cli("check", grammar, "--format", "json").json[0]["findings"][0]
    assert (first["code"], first["line"], first["level"]) == ("undefined-template", 11, "warning")


def test_check_goes_on_past_a_grammar_that_cannot_be_read(patr_cli, grammar):
    run = patr_cli("check", grammar.with_name("none.patr"), grammar, "--format", "json")
    assert run.status == 2
    assert ["error" in answer for answer in run.json] == [True, False]


@pytest.mark.parametrize(
    ("arguments", "key", "text"),
    [
        (("chart", "owls see"), "edges", "NP.1"),
        (("edge", "owls see", "1"), "features", "number: plural"),
        (("try", "owls see owls", "VP -> V NP", "3", "5"), "trials", "builds"),
        (("trace", "owls sees owls", "clause"), "trials", "0 built, 1 failed"),
        (("node", "owls see owls", "VP", "<number>"), "origin", "from Plural"),
        (("rule", "clause"), "rules", "number: $1"),
        (("template", "Plural"), "structures", "[number: plural]"),
        (("word", "sees"), "entries", "g.patr:9"),
        (("profile", AMBIGUOUS), "rules", "PP -> P NP"),
    ],
)
def test_inspect(patr_cli, grammar, arguments, key, text):
    assert text in patr_cli("inspect", "-g", grammar, *arguments).out
    assert patr_cli("inspect", *arguments, "-g", grammar, "--format", "json").json[0][key]


def test_choosing_at_the_prompt(patr_cli, grammar):
    run = patr_cli("-g", grammar, stdin=f"{AMBIGUOUS}\n:why\n:choose 1\n:reject 1 2\n:choose\n")
    counts = [line.split()[0] for line in run.out.splitlines() if line[2:8] == "analys"]
    assert (run.status, counts) == (0, ["5", "5", "3", "1", "5"])


def test_inspecting_at_the_prompt(patr_cli, grammar):
    lines = [
        *(
            "owls sees owls",
            ":why all",
            ":chart",
            ":chart 1 3",
            ":edge VP.3",
            ":try S -> NP VP 1 3",
        ),
        *(":trace clause", ":rule 2", ":template Plural", ":word see", ":check", ":profile"),
        *("owls see owls", ":origin VP number"),
    ]
    run = patr_cli("-g", grammar, stdin="\n".join(lines))
    assert run.err == ""
    assert run.out.count("clash in number: plural") == 4
    assert "is passed on by" in run.out


@pytest.mark.parametrize(
    "line",
    [
        ":why",
        ":choose 1",
        ":chart",
        ":rule",
        ":check nothing",
        "owls\n:chart a",
        "owls\n:try S",
        "owls\n:origin",
    ],
)
def test_mistakes_at_the_prompt(patr_cli, grammar, line):
    run = patr_cli("-g", grammar, stdin=line)
    assert (run.status, run.err[:6]) == (2, "error:")
