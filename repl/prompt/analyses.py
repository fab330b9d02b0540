"""Commands for looking through the last sentence's analyses."""

from collections.abc import Iterable

from patr import FeatureStructure, PatrError, Tree
from patr.render.matrix import matrix
from repl.output import styled
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session
from repl.views import sense_lines, styled_tree


def _go_to(session: Session, index: int) -> str:
    if session.parse.analysis(index) is None:
        count = session.parse.count
        raise PatrError(f"there is no analysis {index + 1}: the sentence has {count:,}")
    session.index = index
    return session.show()


@command("next", topic="Analyses", aliases=("n",))
def next_analysis(session: Session, _: str) -> str:
    """Show the next analysis."""
    return _go_to(session, session.index + 1)


@command("prev", topic="Analyses", aliases=("p",))
def previous_analysis(session: Session, _: str) -> str:
    """Show the analysis before."""
    return _go_to(session, session.index - 1)


@command("show", "[NUMBER]", topic="Analyses")
def show(session: Session, number: str) -> str:
    """Show this analysis again, or another."""
    if number and not (number.isdecimal() and len(number) < 20):
        raise PatrError(f"{number!r} is not the number of an analysis")
    return _go_to(session, int(number) - 1) if number else session.show()


@command("tree", topic="Analyses")
def tree(session: Session, _: str) -> str:
    """Show the whole tree, with a number on each node."""
    numbers = {node: n for n, node in enumerate(session.analysis.tree.nodes(), 1)}
    return styled_tree(session.analysis.tree, session.view, lambda n: f"{n.category}.{numbers[n]}")


def find_node(session: Session, name: str) -> Tree | None:
    """A node of the analysis on show, by its number in `:tree`, its word or its category."""
    from patr.workbench.inspection import nodes

    return nodes.find_node(session.analysis.tree, name)


def structure_named(session: Session, words: list[str]) -> tuple[Tree, FeatureStructure]:
    """The node that `[NODE] [PATH]` names, and its structure at the path, which may be in <>."""
    named = find_node(session, words[0]) if words else None
    node, path = named or session.analysis.tree, _path(words[bool(named) :])
    if (structure := node.features.get(*path)) is None:
        what = f"no path <{' '.join(path)}>" + ("" if named else f", and no node is {words[0]}")
        raise PatrError(f"{node.category} has {what}")
    return node, structure


def _path(words: list[str]) -> list[str]:
    return " ".join(words).replace("<", " ").replace(">", " ").split()


def nodes_and_features(session: Session, before: list[str], _: str) -> Iterable[str]:
    if session.last is None or not session.last.count:
        return []
    node = find_node(session, before[0]) if before else None
    root = session.analysis.tree
    structure = (node or root).features.get(*_path(before[bool(node) :]))
    features = [path[0] for path, _ in structure.paths() if len(path) == 1] if structure else []
    return features + ([] if before else [n.word or n.category for n in root.nodes()])


@command(
    "features", "[NODE] [PATH]", topic="Analyses", complete=nodes_and_features, aliases=("fs",)
)
def features(session: Session, text: str) -> str:
    """Show a node's feature structure, or one path of it.

    NODE is a number from :tree, a word or a category, and is by default the root.
    For example, `:features persuade head trans`.
    """
    node, structure = structure_named(session, split_arguments(text))
    origin = f"  {node.rule.title}, {node.rule.place}" if node.rule else ""
    heading = styled(
        f"{node.category}: {session.parse.lattice.text(node.start, node.end)}", "strong"
    )
    order = session.analysis.grammar.parameters.attribute_order
    return f"{heading}{styled(origin, 'faint')}\n{matrix(structure, order, session.view.width)}"


def sentence_words(session: Session, _: list[str], __: str) -> Iterable[str]:
    return [word.form for word in session.last.words] if session.last else []


@command("senses", "[WORD]", topic="Analyses", complete=sentence_words)
def senses(session: Session, word: str) -> str:
    """List every sense kept and dropped, over all the analyses."""
    words = [
        row
        for row in session.parse.words
        if word.lower() in ("", row.form.lower(), row.lexeme.lemma.lower())
    ]
    if not words:
        raise PatrError(f"no analysis takes {word or 'any word'} from a dictionary")
    return "\n".join(sense_lines(session.parse, words, session.view.width))
