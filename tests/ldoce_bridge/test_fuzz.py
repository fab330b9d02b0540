"""Whatever a dictionary or a file of psorts holds, the outcome is a result or our own error."""

import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldoce_bridge import open_dictionary
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.knowledge import KnowledgeBase
from patr import PatrError, SourceError
from tests.fuzzing import SLOW_RUNS, damaged
from tests.miniatures import MINIATURES, imported, text_of

pytestmark = pytest.mark.filterwarnings("ignore::patr.errors.EncodingDoubt")
PSORTS = """Format 1. Dictionary builtin language en.
Psort a "text": <rqs> < book_n_1 <rqs> <rqs telic pred> = x <rqs sex> = male|female.
Psort b: <rqs> < a / person <rqs telic> == a <orth> = <translation>. Psort book_n_2: <rqs> < b.
Rule r: <in rqs> = animal <out rqs> < meat <rqs>. Link fork_n_1 book_n_1. ; comment"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATR_HOME", str(tmp_path_factory.mktemp("home")))
        yield tmp_path_factory.mktemp("inputs")


@pytest.mark.parametrize(
    "name", ["tape.lisp", "lmf.xml", "tei.xml", "wordnet/data.verb", "wordnet/index.noun"]
)
@SLOW_RUNS
@given(st.data())
def test_import(folder, name, data):
    shutil.copytree(MINIATURES, folder, dirs_exist_ok=True)
    (folder / name).write_text(data.draw(damaged(text_of(name))), encoding="utf-8")
    try:
        report, dictionary = imported(folder / name.partition("/")[0])
    except PatrError as error:
        assert str(folder) in str(error)
    else:
        assert len([sense_frames(sense) for sense in dictionary.all_senses()]) == report.senses


@SLOW_RUNS
@given(damaged(PSORTS))
def test_psorts(folder, text):
    (folder / "f.psorts").write_text(text, encoding="utf-8")
    try:
        knowledge = KnowledgeBase(open_dictionary(), [folder / "f.psorts"])
    except SourceError as error:
        assert error.place.line
    else:
        entry = knowledge.entry("book_n_2")
        knowledge.derived(entry)
        assert entry.to_json()["name"] == "book_n_2"


def test_the_psorts_are_sound_before_they_are_damaged(folder):
    (folder / "f.psorts").write_text(PSORTS, encoding="utf-8")
    assert KnowledgeBase(psorts=[folder / "f.psorts"]).entry("book_n_2").parents == ["b"]
