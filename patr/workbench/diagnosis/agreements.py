"""Why a sentence that should fail does not: two words agree, perhaps because one is miswritten."""

from collections.abc import Sequence

from patr.features.terms import Default
from patr.parsing.parser import Parser
from patr.parsing.trees import Analysis
from patr.parsing.vocabulary import Word
from patr.render.matrix import in_brief
from patr.workbench.diagnosis.bench import bench_of
from patr.workbench.diagnosis.causes import Cause, Describer, is_telling
from patr.workbench.diagnosis.facts import COMPLEX, Fact, is_definite
from patr.workbench.diagnosis.origins import Origin, parts_of
from patr.workbench.wording import cited

_MOST_SHOWN = 5


def agreements(parser: Parser, analysis: Analysis, tokens: Sequence[str]) -> list[Cause]:
    """The values that two words of an analysis both state, and that the rules made meet."""
    if not parser.options.unification:
        return []
    bench, parameters = bench_of(parser), parser.grammar.parameters
    describer = Describer(bench, tokens)
    skipped = {
        parameters.category_feature,
        parameters.translation_path[-1],
        *parser.grammar.restrictor,
    }
    leaves = [part for part in parts_of(analysis.tree).values() if isinstance(part.step, Word)]
    found: dict[tuple[int, int, str], tuple[int, Cause]] = {}
    for part in sorted(leaves, key=lambda part: part.start):
        for fact in filter(_is_definite, bench.tracer.facts(part.step).all):
            path = fact.path
            if len(path) < 2 or not is_telling(path[-1]) or skipped.intersection(path):
                continue
            for other in bench.tracer.statements(part, path):
                is_later_word = other.part.start > part.start and isinstance(other.part.step, Word)
                if is_later_word and _is_definite(other.fact):
                    cause = _cause(describer, (Origin(part, fact, path, ()), other))
                    key = (part.start, other.part.start, path[-1])
                    found.setdefault(key, (len(path) + len(other.path), cause))
                    break
    # Agreement proper lies deep in both words; what is near the top mostly says what they are.
    deepest = sorted(found, key=lambda key: -found[key][0])[:_MOST_SHOWN]
    return [found[key][1] for key in sorted(deepest)]


def _is_definite(fact: Fact) -> bool:
    is_default = isinstance(fact.written.value, Default)
    return fact.value is not None and not is_default and is_definite(fact.value)


def _cause(describer: Describer, pair: tuple[Origin, Origin]) -> Cause:
    values = [origin.fact.value or COMPLEX for origin in pair]
    names = " and ".join(describer.name(origin.part) for origin in pair)
    places = [place for origin in pair for place in describer.places(origin)]
    feature, value = pair[0].path[-1], min(map(in_brief, values), key=len)
    facts = {
        "feature": feature,
        "values": [describer.origin_data(*side) for side in zip(values, pair, strict=True)],
    }
    return Cause(cited(f"{names}, in {feature}: {value}", *places), places=places, facts=facts)
