"""The prompt's command for attachment."""

from typing import TYPE_CHECKING

from repl.output import screen
from repl.prompt.registry import command

if TYPE_CHECKING:
    from patr.ranking.scorer import Judgement
    from repl.prompt.session import Session


@command("attach", "[trace] [VERB NOUN PREPOSITION NOUN]", topic="Meaning")
def attach(session: "Session", text: str) -> str:
    """Show the evidence for where this analysis attaches its phrases, or decide four words.

    With `trace`, show each goal and each heuristic's solution.
    """
    from ldoce_bridge.attachment import Attacher
    from repl.attaching import decision_text

    words = text.split()
    # "trace" may itself be the verb of four words.
    is_traced = words[:1] == ["trace"] and len(words) != 4
    judgements: list[Judgement]
    if phrase := " ".join(words[is_traced:]):
        judgements = [Attacher(session.dictionary).decide(phrase)]
    else:
        judgements = [each.judgement for each in session.analysis.attachments]
    texts = (
        "\n".join(each.trace()) if is_traced else decision_text(each.to_json(), screen().columns)
        for each in judgements
    )
    return "\n\n".join(texts) or "No phrase of this analysis was ranked among several sites."
