"""A parser with no chart: list every tree, then solve all the equations of each."""

from collections import Counter
from itertools import product
from typing import NamedTuple

from tests.reference.unifier import Clash, Node, as_text, canonical, equate, merge


class Rule(NamedTuple):
    mother: str
    daughters: tuple
    equations: list  # A path begins with a symbol's position: "0" for the mother.

    def __str__(self):
        names = [f"{c}_{n}" for n, c in enumerate((self.mother, *self.daughters))]

        def named(value):
            return (names[int(value[0])], *value[1:]) if isinstance(value, tuple) else value

        equations = as_text((named(path), named(value)) for path, value in self.equations)
        return f"Rule {names[0]} -> {' '.join(names[1:])}: {equations}."


class Word(NamedTuple):
    form: str
    category: str
    equations: list

    def __str__(self):
        return f"Word {self.form}: <cat> = {self.category} {as_text(self.equations)}."


class Cyclic(Exception):
    """The grammar can build a category from itself alone, so listing trees would not end."""


def trees(statements, category, words, above=()):
    """Each tree as (statement, subtrees), whatever its features."""
    if (category, len(words)) in above:
        raise Cyclic
    above = (*above, (category, len(words)))
    found = []
    for each in statements:
        if isinstance(each, Word):
            found += [(each, ())] * (each.category == category and words == (each.form,))
        elif each.mother == category:
            for parts in _splits(statements, each.daughters, words):
                choices = [trees(statements, c, part, above) for c, part in parts]
                found += [(each, subtrees) for subtrees in product(*choices)]
    return found


def _splits(statements, categories, words):
    if not categories:
        return [] if words else [()]
    return [
        ((categories[0], words[:size]), *rest)
        for size in range(0 if _may_be_empty(statements, categories[0]) else 1, len(words) + 1)
        for rest in _splits(statements, categories[1:], words[size:])
    ]


def _may_be_empty(statements, category, above=()):
    return category not in above and any(
        all(_may_be_empty(statements, d, (*above, category)) for d in each.daughters)
        for each in statements
        if isinstance(each, Rule) and each.mother == category
    )


def _solved(tree):
    """The tree's nodes as (category, structure), each before its daughters."""
    statement, subtrees = tree
    if isinstance(statement, Word):
        given = [(("cat",), statement.category), (("lex",), statement.form)]
        return [(statement.category, equate(Node(), given + statement.equations))]
    local = equate(Node(), [(("0", "cat"), statement.mother), *statement.equations])
    nodes = [(statement.mother, local.at(("0",)))]
    for position, subtree in enumerate(subtrees, 1):
        below = _solved(subtree)
        merge(local.at((str(position),)), below[0][1])
        nodes += below
    return nodes


def analyses(statements, start, words):
    """How often each analysis occurs. An analysis is its nodes, with their final structures."""
    found = Counter()
    for tree in trees(statements, start, tuple(words)):
        try:
            nodes = _solved(tree)
        except Clash:
            continue
        found[tuple((category, canonical(node)) for category, node in nodes)] += 1
    return found
