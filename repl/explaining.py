"""Explanations and findings as the commands and the prompt show them."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from patr import Parse, PatrError
from patr.workbench.checks import Finding
from patr.workbench.why_not import why_not
from patr.workbench.why_so import why_so
from patr.workbench.wording import counted
from repl.output import styled
from repl.views import count_text

# Of each code, unless all are asked for.
_MOST_WARNINGS, _MOST_NOTES = 5, 3


def numbers(text: str) -> list[int]:
    words = text.replace(",", " ").split()
    if not words or not all(
        word.removeprefix("-").isdecimal() and len(word) < 10 for word in words
    ):
        raise PatrError(f"expected the numbers of answers, such as 1 or 2,5, but found {text!r}")
    return list(map(int, words))


def why_text(parse: Parse, everything: bool, how_to_choose: str) -> str:
    """Why not, or why so; for a fragment, both."""
    parts = []
    if parse.analysis(0) is None or parse.fragment:
        explanation = why_not(parse)
        parts.append(explanation.text(everything))
        if not explanation.is_complete:
            parts.append(
                styled("The search was cut short, so there may be a simpler cause.", "faint")
            )
    if parse.count and not parse.fragment:
        account = why_so(parse, everything)
        parts.append(str(account))
        parts += [styled(how_to_choose, "faint")] * bool(account.questions)
    return "\n".join(filter(None, [count_text(parse), *parts]))


def why_data(parse: Parse, everything: bool) -> dict[str, Any]:
    is_parsed = parse.analysis(0) is not None
    data: dict[str, Any] = {"sentence": parse.sentence, "count": parse.count}
    if not is_parsed or parse.fragment:
        data["why"] = why_not(parse).data()
    if is_parsed:
        data |= why_so(parse, everything).data()
    return data


def findings_text(findings: Sequence[Finding], everything: bool, how_to_see_all: str) -> str:
    totals = Counter(finding.code for finding in findings)
    seen: Counter[str] = Counter()
    lines = []
    for finding in findings:
        code = finding.code
        most = _MOST_NOTES if finding.level == "note" else _MOST_WARNINGS
        seen[code] += 1
        if everything or seen[code] <= most or totals[code] == most + 1:
            style = "faint" if finding.level == "note" else "note"
            place = f"{finding.place.file}:{finding.place.line}"
            lines.append(f"{place}: {styled(code, style)}: {finding.text}")
        elif seen[code] == totals[code]:
            lines.append(styled(f"  and {totals[code] - most:,} more: {how_to_see_all}", "faint"))
    levels = Counter(finding.level for finding in findings)
    summary = " and ".join(counted(number, level) for level, number in levels.items())
    return "\n".join([*lines, f"{summary}." if findings else "Nothing to report."])
