import io
import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from tests.variants import VARIANTS

SUITES = Path(__file__).resolve().parents[2] / "shared" / "suites"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def suites():
    """Other people's grammars and data, read in place."""
    if not SUITES.is_dir():
        pytest.skip("the shared suites are not beside this checkout")
    return SUITES


@pytest.fixture(scope="session", autouse=True)
def _session_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATR_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty PATR_HOME, for a test that stores things."""
    monkeypatch.setenv("PATR_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(params=VARIANTS)
def variant(request):
    """Each way of saving a file, as a function from clean text to bytes."""
    return VARIANTS[request.param]


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def patr_cli(capsys, monkeypatch):
    """Runs the program in this process. A fault of ours is raised, not reported."""
    from repl.cli import main

    monkeypatch.setenv("PATR_DEBUG", "1")

    def run(*arguments, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run
