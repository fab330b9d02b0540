"""Any path of any node of an analysis, and where its value came from."""

from collections.abc import Sequence

from patr.errors import PatrError
from patr.features.plain import to_data
from patr.features.terms import EMPTY
from patr.grammar.productions import MOTHER
from patr.limits import deep_recursion
from patr.parsing.result import Parse
from patr.parsing.trees import Tree
from patr.workbench.diagnosis.bench import bench_of
from patr.workbench.diagnosis.causes import Describer
from patr.workbench.diagnosis.facts import COMPLEX, path_text, shallow
from patr.workbench.diagnosis.origins import parts_of
from patr.workbench.inspection.report import Report, matrix_lines


def find_node(tree: Tree, name: str) -> Tree | None:
    """A node by its number, counting down and from the left, by its word or by its category."""
    nodes = list(tree.nodes())
    numbered = (n for i, n in enumerate(nodes, 1) if name in (str(i), f"{n.category}.{i}"))
    named = (n for n in nodes if name in (n.word, n.category))
    return next(numbered, None) or next(named, None)


def inspect_node(parse: Parse, node: str = "1", path: Sequence[str] = (), index: int = 0) -> Report:
    """The value at a path of a node of one analysis. An atom comes with its source."""
    if (analysis := parse.analysis(index)) is None:
        raise PatrError(f"there is no analysis {index + 1}: the sentence has {parse.count:,}")
    if (found := find_node(analysis.tree, node)) is None:
        raise PatrError(f"no node is {node}; give a number, a word or a category")
    with deep_recursion():
        if (structure := found.features.get(*path)) is None:
            raise PatrError(f"{found.category} has no path {path_text(path)}")
        words = parse.lattice.text(found.start, found.end)
        heading = f'{found.category} "{words}"' + f" {path_text(path)}" * bool(path)
        lines = [heading, *matrix_lines(analysis.grammar, structure)]
        facts = {
            "sentence": parse.sentence,
            "cat": found.category,
            "span": [found.start, found.end],
            "path": list(path),
            "value": to_data(structure, analysis.grammar.parameters.attribute_order),
        }
        value = shallow(structure.value(structure.root))
        if path and value not in (EMPTY, COMPLEX):
            bench = bench_of(parse.parser)
            part = parts_of(analysis.tree)[found]
            if (origin := bench.tracer.origin(part, (MOTHER, *path), value)) is not None:
                describer = Describer(bench, parse.lattice.tokens)
                lines += [describer.statement(origin, True), *describer.chain_lines(value, origin)]
                facts["origin"] = describer.origin_data(value, origin)
    return Report(lines, facts)
