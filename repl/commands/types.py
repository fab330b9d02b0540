"""`patr types`"""

import click

from patr.grammar.loading import load_types
from repl.options import format_option, grammar_options
from repl.output import DONE, Answer, answer_each, say
from repl.setup import Setup


@click.command()
@click.argument("names", nargs=-1, metavar="[TYPE]...")
@grammar_options
@format_option("dot")
def command(names: tuple[str, ...], setup: Setup, format_: str) -> int:
    """Draw a grammar's type hierarchy, or describe types. With no -g: the knowledge base's."""
    from ldoce_bridge.knowledge.settings import TYPES
    from patr.typed.drawing import hierarchy_dot, type_data, type_parents
    from repl.knowledge_views import type_named, type_text, types_text

    types = load_types(setup.grammar_file or TYPES)
    if not names and format_ != "json":
        say(types_text(types) if format_ == "text" else hierarchy_dot(type_parents(types)))
        return DONE

    def answer(name: str) -> Answer:
        type_ = type_named(types, name)
        if format_ == "dot":
            return Answer(hierarchy_dot(type_parents(types, type_)))
        return Answer(type_data(types, type_) if format_ == "json" else type_text(types, type_))

    return answer_each(names or [type_.name for type_ in types.hierarchy], answer, format_, "type")
