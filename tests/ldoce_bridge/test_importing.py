import bz2
import gzip
import lzma
import os
import shutil
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ldoce_bridge.dictionaries import list_dictionaries
from ldoce_bridge.importing import import_dictionary
from ldoce_bridge.search import Query, search
from patr.errors import LimitError, PatrError
from patr.limits import Limits, using_limits
from tests.miniatures import MINIATURES, contents, imported, imported_text, text_of

pytestmark = pytest.mark.usefixtures("home")
FILES = ("tape.lisp", "tei.xml", "lmf.xml", "verbnet.xml")
TAPE = MINIATURES / "tape.lisp"


@pytest.fixture(autouse=True)
def _no_search_cache(monkeypatch):
    """It takes a pass over the built-in verbs, and these tests import VerbNet many times."""
    monkeypatch.setattr("ldoce_bridge.importing.amended_terms", lambda overlay: None)


def _result(report, dictionary):
    senses = dictionary.senses("snore") if report.format == "verbnet" else contents(dictionary)
    return report, senses


@pytest.mark.parametrize("name", FILES)
def test_variants_give_the_clean_result(tmp_path, name, variant):
    path = tmp_path / f"moj słownik {name.upper()}"
    path.write_bytes(variant(text_of(name)))
    assert _result(*imported(path)) == _result(*imported(MINIATURES / name))


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_compressed_file_is_read_and_a_cut_one_refused(tmp_path, module):
    data = module.compress(text_of("lmf.xml").encode())
    assert imported_text(tmp_path, data)[0].senses == 5
    with pytest.raises(PatrError, match="damaged or cut short"):
        imported_text(tmp_path, data[:-40])


@pytest.mark.parametrize("kind", ["zip", "gztar"])
def test_an_archive_is_read_like_its_folder(tmp_path, kind):
    archive = shutil.make_archive(tmp_path / "net", kind, MINIATURES, "wordnet")
    assert contents(imported(archive)[1]) == contents(imported(MINIATURES / "wordnet")[1])


def test_a_dict_file_is_imported_without_its_broken_lines(tmp_path):
    text = "doze v 1 [I0] nap\ndoze v 2 [Q1] x\ndoze v 1 [T1] again\ngrue n 1 [C] a beast\n"
    report, mini = imported_text(tmp_path, text)
    assert (report.format, [problem.place.line for problem in report.problems]) == ("dict", [2, 3])
    assert [sense.definition for sense in mini.all_senses()] == ["nap", "a beast"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "found no dictionary"),
        ("<html><body/></html>", "found no dictionary"),
        (bytes(range(256)), "found no dictionary"),
        ("<TEI></TEI>", "no sense could be read"),
    ],
)
def test_what_is_no_dictionary_is_refused(tmp_path, content, message):
    with pytest.raises(PatrError, match=message):
        imported_text(tmp_path, content)
    assert [info.name for info in list_dictionaries()] == ["builtin"]


def test_a_missing_file_and_a_mixed_folder_are_refused(tmp_path):
    with pytest.raises(PatrError, match="cannot read it"):
        imported(tmp_path / "absent")
    for name in FILES:
        shutil.copy(MINIATURES / name, tmp_path)
    with pytest.raises(PatrError, match="several formats"):
        imported(tmp_path)


@pytest.mark.parametrize("start", ["((a) (1 ", "<TEI><entry>"])
def test_a_small_file_that_unpacks_past_the_limit_is_refused(tmp_path, start):
    data = gzip.compress((start + "word " * 600_000).encode(), 1)
    with using_limits(Limits(file_size=1)), pytest.raises(LimitError, match="--max-file-size"):
        imported_text(tmp_path, data)


@pytest.mark.parametrize("name", ["builtin", "None", "my.dict", "a/b", "", "x'; DROP TABLE senses"])
def test_a_name_that_d_would_misread_is_refused(name):
    with pytest.raises(PatrError, match="cannot name"):
        import_dictionary(TAPE, name)


def test_the_name_defaults_to_the_files_and_is_not_taken_twice():
    assert import_dictionary(TAPE).name == "tape"
    with pytest.raises(PatrError, match="--replace"):
        import_dictionary(MINIATURES / "tei.xml", "tape")
    import_dictionary(MINIATURES / "tei.xml", "tape", replace=True)
    assert [(info.name, info.format) for info in list_dictionaries()[1:]] == [("tape", "tei")]


def test_progress_runs_to_the_end():
    calls = []
    import_dictionary(MINIATURES / "wordnet", progress=lambda *call: calls.append(call))
    done = [call[1] for call in calls]
    assert done == sorted(done)
    assert (calls[0][0], calls[-1]) == ("reading", ("storing", done[-1], done[-1]))


_PIECES = [*'()!<>&"|*=/ \n0a\0é%-_', "*45", "*46", "*CA", "*63", "(7 ", "(8 ", "9" * 30, "<!--"]
_PIECES += ["<entry>", "</entry>", "<sense>", "<Synset>", "</LexicalEntry>", "&x;", "<![CDATA["]
_EDITS = st.lists(
    st.tuples(
        st.integers(0, 10_000),
        st.sampled_from([0, 0, 1, 1, 3, 10, 40, 200]),
        st.sampled_from(["", *_PIECES]) | st.text(max_size=3),
    ),
    min_size=1,
    max_size=4,
)


@pytest.mark.parametrize("name", [*FILES, "wordnet/data.verb", "wordnet/index.verb"])
@settings(
    max_examples=int(os.environ.get("PATR_FUZZ", "8")),
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(edits=_EDITS)
def test_fuzzed_input_gives_a_dictionary_or_our_error_with_a_place(tmp_path, name, edits):
    text = text_of(name)
    for at, length, new in edits:
        at %= len(text) + 1
        text = text[:at] + new + text[at + length :]
    top = tmp_path / name.partition("/")[0]
    if "/" in name:
        shutil.copytree(MINIATURES / "wordnet", top, dirs_exist_ok=True)
    (tmp_path / name).write_bytes(text.encode())
    try:
        report, dictionary = imported(top)
    except PatrError as error:
        assert str(error).startswith(str(top))
        return
    for problem in report.problems:
        assert str(problem).startswith(str(top))
        assert str(problem).removeprefix(str(top)).partition(":")[2][0].isdigit()
    if report.format != "verbnet":
        assert len(contents(dictionary)) == report.senses
        query = Query(codes=("-V3",))
        assert (
            len(search(dictionary, query)) + len(search(dictionary, replace(query, codes=("V3",))))
            == report.senses
        )
