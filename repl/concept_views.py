"""How `patr concepts` and its prompt commands show frames and the terms that were found."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ldoce_bridge.concepts import ConceptFrame, ConceptParser, Condition, Relation, TermIndex
from ldoce_bridge.concepts.retrieval import Term, domain_terms
from ldoce_bridge.senses import Sense
from repl.defining import heading, identity
from repl.output import progress, styled

Parsed = Sequence[tuple[Sense, ConceptFrame]]


def parsed_senses(parser: ConceptParser, senses: Sequence[Sense]) -> Parsed:
    """The senses that are terms of the domain; failing that, those that give any relation."""
    frames = [(sense, parser.parse_sense(sense)) for sense in senses]
    terms = [pair for pair in frames if pair[0].pos == "n" and parser.is_term(pair[0])]
    return terms or [pair for pair in frames if pair[1].relations] or frames


def term_index(parser: ConceptParser, entries: Iterable[Sense] | None = None) -> TermIndex:
    """The index of a glossary or of the dictionary, made under a progress bar."""
    with progress("Reading definitions") as advance:

        def counted() -> Iterator[Sense]:
            for sense in domain_terms(parser) if entries is None else entries:
                yield sense
                advance()

        return TermIndex(parser, counted())


def frames_data(parsed: Parsed, trace: bool) -> dict[str, Any]:
    relations = dict.fromkeys(found for _, frame in parsed for found in frame.relations)
    senses = [
        identity(sense) | frame.to_json() | ({"trace": list(frame.steps)} if trace else {})
        for sense, frame in parsed
    ]
    data: dict[str, Any] = {"relations": [list(found) for found in relations], "senses": senses}
    return data if relations else data | {"note": parsed[0][1].note}


def frames_text(parsed: Parsed, trace: bool) -> str:
    lines = []
    for sense, frame in parsed:
        body = _table(frame.relations) or [styled(frame.note, "note")]
        body += [styled(step, "faint") for step in frame.steps if trace]
        lines += [heading(sense), *(f"  {line}" for line in body)]
    return "\n".join(lines)


def _table(relations: Sequence[Relation]) -> list[str]:
    """The head's relations first, as in the paper."""
    order = list(dict.fromkeys(found.concept for found in relations))
    concepts = max(map(len, order), default=0)
    slots = max((len(found.slot) for found in relations), default=0)
    return [
        f"{concept:<{concepts}}  {slot:<{slots}}  {filler}"
        for concept, slot, filler in sorted(relations, key=lambda found: order.index(found.concept))
    ]


def terms_text(conditions: Sequence[Condition], terms: Sequence[Term], searched: int) -> str:
    asked = ", ".join(f"{slot}={filler}" for slot, filler in conditions)
    lines = [styled(f"{asked}: {len(terms):,} of {searched:,} terms", "faint")]
    for term in terms:
        lines.append(heading(term.sense))
        lines += [
            styled(f"  {slot} {filler}, as for {source}", "faint")
            for (_, slot, filler), source in term.evidence
            if source != term.sense.lemma
        ]
    return "\n".join(lines)
