"""Damaged texts for the readers. Set FUZZ_EXAMPLES for a longer run."""

import os
import re

from hypothesis import settings
from hypothesis import strategies as st

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "100"))
RUNS = settings(max_examples=EXAMPLES)
SLOW_RUNS = settings(max_examples=EXAMPLES // 4)


@st.composite
def damaged(draw, text):
    """A sound text with a few of its pieces dropped, moved or replaced."""
    pieces = re.findall(r"\\?\w+|->|\W", text)
    anything = st.sampled_from([*pieces, "", "\n"]) | st.text(max_size=3)
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(pieces) - 1))
        pieces[at : at + draw(st.integers(0, 2))] = [draw(anything)]
    return "".join(pieces)


def bracketed(items):
    """A few lines of Lisp-style forms, nested at random over the items."""
    forms = st.recursive(
        st.sampled_from(items),
        lambda inner: st.lists(inner, max_size=4).map(" ".join).map("({})".format),
    )
    return st.lists(forms, max_size=3).map("\n".join)
