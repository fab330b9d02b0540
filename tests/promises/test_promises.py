import shutil
from pathlib import Path

import pytest

from ldoce_bridge import corrections, open_dictionary
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.knowledge import KnowledgeBase
from patr.formats import psorts
from tests.promises.surface import pinned, surface

SAMPLES = Path(__file__).parents[1] / "samples"


def test_all_that_was_released_is_still_there():
    now = surface()
    assert sorted(pinned() - now) == [], "these are promised, and must stay"
    assert sorted(now - pinned()) == [], "pin these with: python -m tests.promises.surface"


@pytest.mark.parametrize("version", range(1, corrections.VERSION + 1))
def test_corrections_of_every_released_version_open(tmp_path, version):
    file = shutil.copy(SAMPLES / f"corrections-v{version}.dict", tmp_path)
    dictionary = open_dictionary(["builtin"], [Path(file)])
    devour, order = dictionary.senses("devour", "v")[3], dictionary.senses("order", "v")[0]
    assert [str(frame) for frame in sense_frames(devour)] == ["NP"]
    assert "NP NP Inf (ORaising)" in map(str, sense_frames(order))


@pytest.mark.parametrize("version", range(1, psorts.VERSION + 1))
def test_psorts_of_every_released_version_open(version):
    knowledge = KnowledgeBase(psorts=[SAMPLES / f"knowledge-v{version}.psorts"])
    assert knowledge.entry("fork_n_1").qualia.purpose == "spear"
    assert knowledge.entry("skewer_n_1").ancestors[0] == "fork_n_1"
    assert "toy" in knowledge.derived(knowledge.entry("lamb_n_1"))
