"""The manual's examples print what it says they print.

In a `console` block, `$` begins a shell command, and the `parse>` lines after one are typed at
its prompt. A `pycon` block is a doctest. `...` stands for any text. A page's examples run in
order, in one folder that holds a copy of `grammars/`.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import pytest

from patr import Limits

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
END = "@@ end of example"


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"))


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


def examples(block):
    """Each command of a block, with what it should print."""
    for example in filter(None, re.split(r"(?m)^\$ ", block)):
        if example.startswith("parse>"):
            example = "patr\n" + example
        here = re.match(r"(?s)[^\n]*<<\s*'?(\w+)'?\n.*?\n\1$", example, re.MULTILINE)
        command = (here or re.match(r"(?:.*\\\n)*.*", example))[0]
        output = example[len(command) :]
        if typed := re.findall(r"(?m)^parse> ?(.*)", output):
            command = f"printf '%s\\n' {shlex.join(typed)} | {command}"
        yield command, re.sub(r"(?m)^parse>.*\n", "", output)


def tidy(text):
    return "".join(line.rstrip() + "\n" for line in text.splitlines() if line.strip())


@pytest.fixture
def folder(tmp_path, home, monkeypatch):
    shutil.copytree(ROOT / "grammars", tmp_path / "work" / "grammars")
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for a POSIX shell")
@pages_with("console")
def test_commands(page, folder):
    pairs = [pair for block in blocks(page, "console") for pair in examples(block)]
    script = "exec 2>&1\n" + "".join(f"{command}\necho '{END}'\n" for command, _ in pairs)
    run = subprocess.run(["bash", "-c", script], input="", capture_output=True, encoding="utf-8")
    printed = run.stdout.split(END + "\n")[:-1]
    for (command, wanted), got in zip(pairs, printed, strict=True):
        matches = doctest.OutputChecker().check_output(tidy(wanted), tidy(got), doctest.ELLIPSIS)
        assert matches, f"$ {command}\n{got}\nis not what the page shows:{wanted}"


@pages_with("pycon")
def test_python(page, folder):
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, page.name, 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.DocTestRunner(optionflags=flags).run(test)
    assert tried and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(?ms)^```.*?^```$|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)", prose)
    assert [t for t in targets if not leads_to(page.parent / (t[0] or page.name), t[1])] == []


def leads_to(file, anchor):
    if not anchor or not file.exists():
        return file.exists()
    headings = re.findall(r"(?m)^#+ (.*)", file.read_text(encoding="utf-8"))
    return anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_table_of_limits_has_the_defaults():
    text = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = re.findall(r"`--max-([a-z-]+)` \| ([\d,]+)", text)
    assert {n.replace("-", "_"): int(v.replace(",", "")) for n, v in rows} == asdict(Limits())
