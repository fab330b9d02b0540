"""Files as people save them, and writes that lose nothing."""

import errno
import subprocess
import sys

import pytest

from patr import Parser, PatrError, SourceError, load_grammar
from patr.errors import EncodingDoubt
from patr.files import read_source, using_encoding, write_text
from patr.formats.ana import read_analyses
from patr.formats.suite import read_suite
from patr.render.data import parse_data

GRAMMARS = {
    "g.patr": "; à la main\nRule S -> N V\n  <S head> = <V>.\nInclude g.inc.\n",
    "g.grm": "| à la main\nRule S -> N V\n  <S head> = <V>\nLet été be <temps> = passé\n",
    "g.cfg": "# à la main\nS -> N V\nN -> 'Zoé'\nV -> 'rêve' | 'a rêvé'\n",
    "g.fcfg": "% start S\nS[T=?t] -> N V[T=?t]\nN -> 'Zoé'\nV[T='passé'] -> 'rêve'\n",
}
COMPANIONS = {
    "g.inc": "Word Zoé: N.\nWord rêve: V\n  <temps> = passé.\n",
    "g.lex": "\\w Zoé\n\\c N\n\n\\w rêve\n\\c V\n\\g dreams on\n\\f été\n  <mode> = réel\n",
}
ANALYSES = (
    "\\a %2%< N Zoé >%< V Zoé >%\n\\cat %2%N%V%\n\\w Zoé\n\n\\a < V rêve >\n\\fd été\n\\w rêve\n"
)
SUITE = "# à la main\n2: Zoé rêve\n*rêve Zoé\nZoé a rêvé\n"


def saved(folder, files, save):
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_bytes(save(text))
    return folder


def answer(file):
    data = parse_data(Parser(load_grammar(file)).parse("Zoé rêve"))
    assert data["count"] == 1
    return data


@pytest.mark.parametrize("name", GRAMMARS)
def test_grammars_and_lexicons(tmp_path, name, variant):
    clean = saved(tmp_path / "clean", GRAMMARS | COMPANIONS, str.encode)
    other = saved(tmp_path / "мои файлы 文", GRAMMARS | COMPANIONS, variant)
    assert answer(other / name) == answer(clean / name)


@pytest.mark.parametrize("name", GRAMMARS)
def test_upper_case_extensions(tmp_path, name):
    clean = saved(tmp_path / "clean", GRAMMARS | COMPANIONS, str.encode)
    files = {**COMPANIONS, name.upper(): GRAMMARS[name], "G.LEX": COMPANIONS["g.lex"]}
    assert answer(saved(tmp_path / "dos", files, str.encode) / name.upper()) == answer(clean / name)


def test_analysis_files_and_suites(tmp_path, variant):
    def read(name, save):
        folder = saved(tmp_path / name, GRAMMARS | COMPANIONS | {"a": ANALYSES, "s": SUITE}, save)
        parser = Parser(load_grammar(folder / "g.grm"))
        [words] = read_analyses(read_source(folder / "a"))
        return parse_data(parser.parse_analysed(words)), [i[:2] for i in read_suite(folder / "s")]

    analysed, suite = read("other", variant)
    assert (analysed, suite) == read("clean", str.encode)
    assert analysed["count"] == 1
    assert suite == [("Zoé rêve", 2), ("rêve Zoé", 0), ("Zoé a rêvé", None)]


@pytest.mark.parametrize(
    ("word", "encoding"), [("собака", "cp1251"), ("bébé", "cp850"), ("żółty", "cp1250")]
)
def test_another_code_page_is_doubted_and_can_be_named(tmp_path, word, encoding):
    (tmp_path / "f").write_bytes(f"first\r\n{word}".encode(encoding))
    with pytest.warns(EncodingDoubt, match=r"f:2: .*--encoding"):
        read_source(tmp_path / "f")
    with using_encoding(encoding):
        assert read_source(tmp_path / "f").line(2) == word


@pytest.mark.filterwarnings("error")
def test_western_text_raises_no_doubt(tmp_path):
    text = "créée l’été „größer“ ¿qué? coração 5° ©1998 m² £3 x¹"
    (tmp_path / "f").write_bytes(text.encode("cp1252"))
    assert read_source(tmp_path / "f").text == text


def test_bytes_that_are_not_windows_1252_are_refused(tmp_path):
    (tmp_path / "f").write_bytes("a\nüber".encode("cp850"))
    with pytest.raises(SourceError, match=r"f:2: .*--encoding"):
        read_source(tmp_path / "f")


def test_a_full_disk_leaves_the_old_text(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_text(tmp_path / "f", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(PatrError, match="f: cannot write it: No space left"):
        write_text(tmp_path / "f", "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_kill_in_the_middle_of_a_write_leaves_the_old_text(tmp_path):
    write_text(tmp_path / "f", "old")
    program = (
        "import os, sys; from patr.files import write_text;"
        "os.fsync = lambda _: os._exit(9); write_text(sys.argv[1], 'new')"
    )
    assert subprocess.run([sys.executable, "-c", program, tmp_path / "f"]).returncode == 9
    assert (tmp_path / "f").read_text() == "old"
