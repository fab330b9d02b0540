"""Suite runs as the user sees them: failures, changes, unused rules and a summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import indent

from patr import Parser, PatrError
from patr.render.widths import shortened
from patr.workbench.baselines import Change
from patr.workbench.outcomes import outcome_of_line
from patr.workbench.suites import Result, SuiteRun, unused_rules
from repl.output import styled
from repl.views import counted

_MOST_RULES, _MOST_DIFFERENCES = 10, 4
_KINDS = {"form": "logical form", "tree": "trees"}


def failure_lines(result: Result, parser: Parser | None, width: int) -> Iterator[str]:
    """A failed test; with a parser, also why it has no analysis, or what its analyses are."""
    item = result.item
    yield f"{styled('✗', 'bad')} {styled('*' * (item.expected == 0) + item.sentence, 'strong')}"
    yield f"  {item.place}: {result.complaint}"
    if parser is None or result.outcome.error:
        return
    from patr.workbench.why_not import why_not

    try:
        parses = parser.parse_line(item.sentence)
        outcome = outcome_of_line(item.sentence, parses)
        for parse in [parse for parse in parses if not parse.count][:1]:
            yield indent(str(why_not(parse)), "    ")
    except PatrError as error:
        yield f"    {error}"
        return
    for text in (outcome.lines("form") or outcome.lines("tree"))[:_MOST_DIFFERENCES]:
        yield "    " + styled(shortened(text, max(width - 4, 20)), "name")


def change_lines(change: Change) -> Iterator[str]:
    before, after, kinds = change.before, change.after, change.kinds
    if kinds == ["gained"]:
        yield f"{styled('+ gained ', 'good')} {after.sentence}"
    elif kinds == ["lost"]:
        yield f"{styled('- lost   ', 'bad')} {after.sentence}"
    else:
        names = {
            **_KINDS,
            "count": f"count {before.count:,} → {after.count:,}",
            "fragment": f"now a {'fragment' if after.fragment else 'sentence'}",
        }
        what = ", ".join(names.get(kind, kind) for kind in kinds)
        yield f"{styled('~ changed', 'note')} {after.sentence}  {styled(f'({what})', 'faint')}"
        for sign, style, pairs in (("-", "bad", change.removed), ("+", "good", change.added)):
            for name, text in pairs[:_MOST_DIFFERENCES]:
                yield f"    {styled(sign, style)} {name}: {text}"
            if len(pairs) > _MOST_DIFFERENCES:
                yield styled(f"    {sign} and {len(pairs) - _MOST_DIFFERENCES} more", "faint")


def comparison_lines(run: SuiteRun, since: str) -> Iterator[str]:
    if run.changes:
        kinds = Counter(
            change.kinds[0] if change.kinds[0] in ("gained", "lost") else "changed"
            for change in run.changes
        )
        tally = ", ".join(f"{kinds[k]} {k}" for k in ("gained", "lost", "changed") if kinds[k])
        yield styled(f"Since {since}: {tally}", "strong")
        yield from (line for change in run.changes for line in change_lines(change))
    elif run.before is not None:
        yield styled(f"No change since {since}.", "faint")
    if run.new_sentences:
        yield styled(f"{counted(len(run.new_sentences), 'sentence')} new since {since}.", "faint")


def unused_lines(runs: Sequence[SuiteRun], every: bool, how: str) -> Iterator[str]:
    """The rules that no sentence used: all, if they are few or `every` is set."""
    unused, total = unused_rules(runs), len(runs[0].grammar.rules)
    if not unused:
        return
    heading = f"No sentence used {len(unused):,} of the {counted(total, 'rule')}"
    if len(unused) > _MOST_RULES and not every:
        yield styled(f"{heading}; {how} lists them.", "note")
        return
    yield styled(f"{heading}:", "note")
    for rule in unused:
        yield f"  {rule.title}  {styled(f'{rule.place.file}:{rule.place.line}', 'faint')}"


def summary_line(name: str, results: Sequence[Result]) -> str:
    failed = sum(not result.passed for result in results)
    if not failed:
        return f"{name}: {styled(f'{len(results):,} passed', 'good')}"
    return f"{name}: {len(results) - failed:,} passed, {styled(f'{failed:,} failed', 'bad')}"
