from pathlib import Path

import pytest
from hypothesis import settings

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
