"""Suite runs as JUnit XML, the report that continuous-integration services read."""

from collections.abc import Iterable

from lxml import etree

from patr.render.markup import printable
from patr.workbench.baselines import Change
from patr.workbench.suites import Result, SuiteRun

__all__ = ["junit_xml"]


def junit_xml(runs: Iterable[SuiteRun]) -> str:
    """A test case for each line. One that differs from the baseline is a failure too."""
    root = etree.Element("testsuites", name="patr")
    for run in runs:
        suite = etree.SubElement(root, "testsuite", name=printable(run.name), skipped="0")
        changed = {change.after.sentence: change for change in run.changes}
        for result in run.results:
            _add_case(suite, result, changed.get(result.outcome.sentence))
        _add_totals(suite)
    _add_totals(root)
    text = etree.tostring(root, encoding="unicode", pretty_print=True)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'


def _add_case(suite: etree._Element, result: Result, change: Change | None) -> None:
    item = result.item
    file = printable(item.place.file)
    name = printable("*" * (item.expected == 0) + item.sentence)
    seconds = f"{result.seconds:.3f}"
    case = etree.SubElement(suite, "testcase", name=name, classname=file, time=seconds)
    if not result.passed:
        kind = "error" if result.outcome.error else "failure"
        fault = etree.SubElement(case, kind, message=printable(result.complaint), type="count")
        fault.text = printable(f"{item.place}: {result.complaint}")
    elif change is not None:
        message = f"differs from the baseline: {', '.join(change.kinds)}"
        fault = etree.SubElement(case, "failure", message=message, type="baseline")
        lines = [f"count: {change.before.count} -> {change.after.count}"]
        lines += [f"- {name}: {text}" for name, text in change.removed]
        lines += [f"+ {name}: {text}" for name, text in change.added]
        fault.text = "\n".join(map(printable, lines))


def _add_totals(element: etree._Element) -> None:
    cases = list(element.iter("testcase"))
    element.set("tests", str(len(cases)))
    element.set("failures", str(len(list(element.iter("failure")))))
    element.set("errors", str(len(list(element.iter("error")))))
    element.set("time", f"{sum(float(case.get('time', '0')) for case in cases):.3f}")
