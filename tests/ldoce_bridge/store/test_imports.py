import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from ldoce_bridge.dictionaries import list_dictionaries, open_dictionary, remove_dictionary
from ldoce_bridge.importing import import_dictionary
from ldoce_bridge.search import Query, search
from ldoce_bridge.store import schema
from ldoce_bridge.store.imports import store_path
from patr.errors import PatrError
from tests.miniatures import MINIATURES, codes_of, contents, imported

pytestmark = pytest.mark.usefixtures("home")
TAPE, TEI = MINIATURES / "tape.lisp", MINIATURES / "tei.xml"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

# Runs an import that replaces `mini`, after the lines that a test puts first.
_CHILD = """
import os, resource, signal, sys
from ldoce_bridge.store import draft, imports
from repl.cli import main
{}
sys.exit(main(["dictionary", "import", sys.argv[1], "--name", "mini", "--replace"]))
"""
# Acts once the senses have been written into the store's file, before the commit.
_MIDWAY = """
imports._CACHE_KILOBYTES = 1
query = draft.Draft.query
def midway(self, sql, *values):
    if sql == "SELECT * FROM codings":
        {}
    return query(self, sql, *values)
draft.Draft.query = midway
"""


@pytest.fixture
def large(tmp_path):
    path = tmp_path / "large.dict"
    path.write_text("".join(f"word{n} n 1 [C] {'thing ' * 20}\n" for n in range(2000)))
    return path


def _child(lines, path):
    command = [sys.executable, "-c", _CHILD.format(lines), str(path)]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True)


def _names():
    return [info.name for info in list_dictionaries()]


@posix
def test_a_killed_import_leaves_the_store_as_it_was(large):
    before = contents(imported(TAPE)[1])
    data = store_path().read_bytes()
    with _child(_MIDWAY.format("os.kill(os.getpid(), signal.SIGKILL)"), large) as child:
        assert child.wait() == -9
    assert store_path().read_bytes() != data, "the kill must come in the middle of the writing"
    assert contents(open_dictionary(["mini"])) == before
    assert store_path().stat().st_size == len(data)
    assert imported(large)[0].senses == 2000


@posix
def test_a_full_disk_leaves_the_store_as_it_was(large):
    before = contents(imported(TAPE)[1])
    room = store_path().stat().st_size + 50_000
    with _child(f"resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))", large) as child:
        _, said = child.communicate()
    assert child.returncode == 2
    assert "the disk is full or failing; the store is as it was" in said
    assert contents(open_dictionary(["mini"])) == before


@posix
def test_two_programs_share_a_store(large):
    _, reader = imported(TAPE)
    pause = _MIDWAY.format("print(flush=True); input()").replace("= 1\n", "= 60_000\n")
    with _child(pause, large) as child, ThreadPoolExecutor() as pool:
        child.stdout.readline()
        assert reader.senses("coax"), "a reader sees the old import while the new is written"
        second = pool.submit(import_dictionary, TEI, "other")
        child.communicate("\n")
        assert (child.returncode, second.result().senses) == (0, 6)
    assert _names() == ["builtin", "mini", "other"]
    assert not reader.senses("coax")
    assert reader.senses("word7")


def test_a_search_never_mixes_two_imports():
    _, reader = imported(TAPE)
    found = search(reader, Query(pos="v"))
    imported(TEI)
    with pytest.raises(PatrError, match="imported again"):
        list(found)
    assert len(search(reader, Query(pos="v"))) == 4


def test_removing_takes_one_import_and_gives_its_space_back(large):
    imported(TAPE, "kept")
    _, reader = imported(large)
    size = store_path().stat().st_size
    remove_dictionary("mini")
    assert _names() == ["builtin", "kept"]
    assert store_path().stat().st_size < size / 2
    with pytest.raises(PatrError, match="has been removed"):
        reader.senses("word7")
    with pytest.raises(PatrError, match="the imports are kept"):
        remove_dictionary("mini")


_USES = {
    "open": lambda: open_dictionary(["mini"]),
    "list": list_dictionaries,
    "import": lambda: import_dictionary(TEI, "other"),
    "remove": lambda: remove_dictionary("mini"),
}


@pytest.mark.parametrize("use", _USES)
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (f"PRAGMA user_version = {schema.VERSION + 1}", "a newer release wrote this store"),
        ("PRAGMA application_id = 7", "no dictionary store"),
        (None, "damaged or is no dictionary store"),
    ],
)
def test_a_store_that_is_not_ours_to_read_is_refused_and_untouched(home, use, change, message):
    imported(TAPE)
    if change:
        with closing(sqlite3.connect(store_path())) as connection:
            connection.execute(change)
    else:
        store_path().write_text("some notes\n" * 100)
    before = {path: path.read_bytes() for path in home.iterdir()}
    with pytest.raises(PatrError, match=message):
        _USES[use]()
    assert {path: path.read_bytes() for path in home.iterdir()} == before
    assert open_dictionary(["builtin"]).senses("sleep")


def test_reading_makes_no_home(home):
    assert _names() == ["builtin"]
    assert search(open_dictionary(), Query(word="blow"))
    assert not home.exists()


def test_a_home_that_cannot_be_made_stops_only_the_import(home):
    home.write_text("a file in the folder's place")
    with pytest.raises(PatrError, match="cannot make it"):
        import_dictionary(TAPE)
    assert search(open_dictionary(), Query(word="persuade", codes=("V3",)))


def test_a_read_only_store_is_read_and_not_written(monkeypatch):
    imported(TAPE)
    connect = schema.connect
    # What SQLite falls back to for a protected file; permissions themselves don't bind root.
    monkeypatch.setattr(schema, "connect", lambda path, _mode: connect(path, "ro"))
    assert search(open_dictionary(["mini"]), Query(codes=("V3",)))
    with pytest.raises(PatrError, match="it is read-only"):
        import_dictionary(TEI)


@pytest.mark.parametrize("version", range(1, schema.VERSION + 1))
def test_a_store_of_every_released_version_opens(home, version):
    home.mkdir()
    shutil.copy(MINIATURES.parent / f"store-v{version}.sqlite", store_path())
    assert _names() == ["builtin", "net", "tape", "verbnet"]
    tape, net = open_dictionary(["tape"]), open_dictionary(["net"])
    assert [s.lemma for s in search(tape, Query(types=("ORaising",)))] == ["reckon"]
    assert tape.senses("blow", "n")[0].details["subdefinitions"][1]["label"] == "informal"
    assert [s.lemma for s in net.related(net.senses("wheedler")[0], "hypernym")] == ["grue"]
    assert net.inflections("gruen")[0].lemma == "grue"
    assert "V3" in codes_of(open_dictionary(["verbnet"]).senses("snore", "v")[0])
    assert import_dictionary(TEI).senses == 6
