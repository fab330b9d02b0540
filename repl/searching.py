"""The options of a dictionary search, and how its answer is shown."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields, replace
from functools import wraps
from itertools import groupby
from typing import Any

import click

from ldoce_bridge.codes import sense_codes, write_field
from ldoce_bridge.frames import sense_types
from ldoce_bridge.query import Query, has_wildcard
from ldoce_bridge.search import search
from ldoce_bridge.senses import PARTS_OF_SPEECH, Dictionary, Sense
from patr.render.widths import shortened, width_of
from repl.options import Callback
from repl.output import styled
from repl.views import counted

_TYPE_NAMES = {
    "SRaising": "Subject raising",
    "SEqui": "Subject equi",
    "ORaising": "Object raising",
    "OEqui": "Object equi",
}


def _option(flag: str, name: str, metavar: str, help_: str, **rest: Any) -> Callback:
    return click.option(flag, name, metavar=metavar, help=help_, **rest)


_OPTIONS = [
    _option("--headword", "headword", "PATTERN", "The whole headword, with * ? and [abc]."),
    _option("--homograph", "homograph", "N", "A homograph number.", type=click.IntRange(min=1)),
    click.option("--pos", type=click.Choice(PARTS_OF_SPEECH), help="The part of speech."),
    _option("--code", "codes", "FIELD", "Has these codes; -T5 lacks T5.", multiple=True),
    _option("--frame", "frames", "FRAME", "Such as 'NP NP Inf' or TakesNPInf.", multiple=True),
    _option("--type", "types", "TYPE", "SRaising, SEqui, ORaising or OEqui.", multiple=True),
    _option("--subject", "subject", "CODE", "The start of the subject code."),
    _option("--box", "box", "PLACE:LETTERS", "Box codes, such as 5:H or 5:HMF,10:T."),
    _option("--pronunciation", "pronunciation", "PATTERN", "The pronunciation."),
    _option("--definition", "definition", "WORDS", "Words of the definition, in any order."),
    _option("--phrase", "phrase", "WORDS", "Words of the definition that stand together."),
    _option("--class", "lexical_class", "PATTERN", "A wordnet's class, such as noun.animal."),
    _option("--label", "label", "LABEL", "A usage label, such as slang."),
    _option("--sample", "sample", "N", "Draw N at random.", type=click.IntRange(min=1)),
    _option("--seed", "seed", "N", "The sample's seed.  [default: 0]", type=int),
]


def search_options(function: Callback) -> Callback:
    """The criteria. Passes `query`, a `Query`, which is false if none was given."""

    @wraps(function)
    def run(*arguments: Any, **values: Any) -> Any:
        names = (field.name for field in fields(Query) if field.name != "word")
        given = {name: value for name in names if (value := values.pop(name)) is not None}
        return function(*arguments, query=Query(**given), **values)

    decorated: Callback = run
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def listing_options(function: Callback) -> Callback:
    """The word, the criteria and the form of a listing. Passes `query`, `appendix` and `most`."""

    @click.argument("words", nargs=-1, metavar="[WORD_OR_PATTERN]")
    @search_options
    @click.option("--appendix", is_flag=True, help="List the senses under their semantic types.")
    @_option("--max", "most", "N", "List at most N; 0 only counts.", type=click.IntRange(min=0))
    @wraps(function)
    def run(words: tuple[str, ...], query: Query, appendix: bool, **values: Any) -> Any:
        word = " ".join(words)
        if not has_wildcard(word):
            query = replace(query, word=word)
        elif query.headword:
            raise click.UsageError("give one headword pattern, not two")
        else:
            query = replace(query, headword=word)
        if not query and not appendix:
            raise click.UsageError("give a word, a pattern such as 'over*', or a criterion")
        return function(query=query, appendix=appendix, **values)

    return run


def sense_line(sense: Sense, width: int | None, with_source: bool) -> str:
    """A sense as print has it, with its semantic types. Without `width` nothing is cut."""
    lemma = sense.lemma + (f"({sense.homograph})" if sense.homograph else "")
    codes, types = write_field(sense_codes(sense).codes), ", ".join(sense_types(sense))
    parts = (
        f"{sense.pos} {sense.phrasal}".strip(),
        str(sense.number),
        f"({sense.source})" if with_source else "",
        f"[{codes}]" if codes else "",
        f"{{{types}}}" if types else "",
    )
    facts = " ".join(filter(None, parts))
    definition = sense.definition
    if width is not None:
        facts = shortened(facts, max(width - width_of(lemma) - 1, 12))
        room = width - width_of(f"{lemma} {facts} ")
        definition = shortened(definition, room) if room > 5 else ""
    return f"{styled(lemma, 'strong')} {facts}" + (definition and f" {styled(definition, 'faint')}")


def count_line(count: int, name: str) -> str:
    return f"{counted(count, 'sense')} in {name}"


def failure_line(dictionary: Dictionary, query: Query) -> str:
    """No match, with the criteria that match nothing even alone: a slip, or data that it lacks."""
    flags = {"codes": "--code", "frames": "--frame", "types": "--type", "lexical_class": "--class"}
    vain = []
    for name, given in asdict(query).items():
        if name in ("sample", "seed", "pos") or not given:
            continue
        for value in given if isinstance(given, tuple) else [given]:
            if not search(dictionary, Query(**{name: value})):
                flag = "the word" if name == "word" else flags.get(name, f"--{name}")
                vain.append(f"{flag} {value!r}")
    cause = f"; it has nothing for {' or for '.join(vain)}" if vain else ""
    return count_line(0, dictionary.name) + cause


def appendix_lines(
    classes: Mapping[str, Sequence[Sense]], name: str, width: int, most: int | None
) -> Iterator[str]:
    """The senses of each type in columns, a headword with its sense numbers in each."""
    # The heading names the dictionary that most of the numbers belong to.
    sources = Counter(sense.source for senses in classes.values() for sense in senses)
    name = max(sources, key=sources.__getitem__, default=name)
    for place, (kind, senses) in enumerate(classes.items()):
        yield from [""] * bool(place)
        yield styled(f"{_TYPE_NAMES[kind]} ({kind}): {count_line(len(senses), name)}", "strong")
        cells = [
            f"{lemma} ({','.join(str(sense.number) for sense in group)})"
            + (f" in {source}" if source != name else "")
            for (lemma, source), group in groupby(senses[:most], lambda s: (s.lemma, s.source))
        ]
        yield from _columns(cells, width)


def _columns(cells: list[str], width: int) -> Iterator[str]:
    """Row by row; a long cell takes several columns."""
    column, line = 20, ""
    for cell in cells:
        if line and width_of(line + cell) > width:
            yield line.rstrip()
            line = ""
        line += cell + "  "
        line += " " * (-width_of(line) % column)
    yield from [line.rstrip()] * bool(line)
