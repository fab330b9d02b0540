"""An attachment decision as the user sees it."""

from typing import Any

from patr.ranking.attachments import Attachment
from patr.render.widths import shortened, width_of
from repl.output import styled

_SITES = {"V": "verb", "N": "noun"}
# The answers that name no relation.
_GENERAL = ("ALL", "OTHERS")


def attachment_line(attachment: Attachment, width: int) -> str:
    """`with a fork → ate (INSTRUMENT 0.86), or ? fish`"""
    judgement = attachment.judgement
    verdict = _verdict(judgement.relation, judgement.certainty)
    others = ", ".join(rival.site.form for rival in attachment.rivals)
    end = f" → {attachment.link.site.form} ({verdict}), or ? {others}"
    return shortened(shortened(attachment.text, max(width - width_of(end), 16)) + end, width)


def decision_text(data: dict[str, Any], width: int) -> str:
    """The choice, and then the evidence on each site with the senses that it rests on."""
    heading = f"{data['preposition']} {data['complement']} → {data['head']}"
    verdict = _verdict(data["relation"], data["certainty"])
    lines = [f"{styled(heading, 'strong')} (the {_SITES[data['attach']]}): {verdict}"]
    if data["unknown"]:
        lines.append(
            styled(f"  The default, since this is unknown: {', '.join(data['unknown'])}", "note")
        )
        return "\n".join(lines)
    for item in data["evidence"]:
        relation = "" if item["relation"] in _GENERAL else f": {item['relation']}"
        factor = styled(f"{item['factor']:+.2f}", "good" if item["factor"] > 0 else "bad")
        lines.append(f"  {factor} {item['head']}: {item['heuristic']} ({item['kind']}){relation}")
        for ground in item["grounds"][:2]:
            text = "{lemma} {pos} {sense} ({note}): {definition}".format(**ground)
            lines.append(styled(shortened(" " * 8 + text, width), "faint"))
    if data["senses"]:
        favoured = ", ".join("{lemma} {pos} {sense}".format(**sense) for sense in data["senses"])
        lines.append(shortened(f"  Favours {favoured}", width))
    return "\n".join(lines)


def _verdict(relation: str, certainty: float) -> str:
    return f"{'certainty' if relation in _GENERAL else relation} {certainty:.2f}"
