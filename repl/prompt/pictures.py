"""Commands that draw the analysis on show."""

from collections.abc import Iterable
from pathlib import Path

from patr import PatrError
from patr.files import cache_folder
from repl.output import styled
from repl.prompt.analyses import nodes_and_features, structure_named
from repl.prompt.completers import files
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session


@command("page", "[FILE.html]", topic="Analyses", complete=files)
def page(session: Session, text: str) -> str:
    """Open the analyses in a web browser, or save them as a page."""
    from patr.render.page import MOST_ANALYSES, page_of, section
    from repl.pictures import save_picture

    names = split_arguments(text)
    if len(names) > 1 or (names and not names[0].lower().endswith((".html", ".htm"))):
        raise PatrError("name one file, ending in .html")
    file = names[0] if names else str(cache_folder() / "page.html")
    first = session.index if session.index < MOST_ANALYSES else 0
    save_picture(file, page_of([section(session.parse, glosses=session.glosses)], first))
    if names:
        return styled(f"Saved {file}.", "faint")
    import webbrowser

    if webbrowser.open(Path(file).resolve().as_uri()):
        return styled(f"Opened {file}.", "faint")
    return f"No browser was found. The page is {file}"


def _file_then_node(session: Session, before: list[str], start: str) -> Iterable[str]:
    return nodes_and_features(session, before[1:], start) if before else files(session, [], start)


@command("draw", "FILE [NODE] [PATH]", topic="Analyses", complete=_file_then_node)
def draw(session: Session, text: str) -> str:
    """Save the tree, or a node's features, as .svg or .tex.

    `:draw tree.svg` draws the tree, and `:draw vp.tex VP head` that path of that node.
    """
    from patr.render.latex import latex_document
    from patr.render.svg import matrix_svg, tree_svg
    from repl.pictures import save_picture

    file, *place = split_arguments(text) or [""]
    analysis = session.analysis
    if file.lower().endswith(".tex"):
        picture = latex_document([latex(session, " ".join(f'"{word}"' for word in place))])
    elif not file.lower().endswith(".svg"):
        raise PatrError("name a file that ends in .svg or .tex")
    elif place:
        order = analysis.grammar.parameters.attribute_order
        picture = matrix_svg(structure_named(session, place)[1], order)
    else:
        picture = tree_svg(analysis.tree, session.glosses)
    save_picture(file, picture)
    return styled(f"Saved {file}.", "faint")


@command("latex", "[NODE] [PATH]", topic="Analyses", complete=nodes_and_features)
def latex(session: Session, text: str) -> str:
    """Show the tree, or a node's features, as LaTeX to paste.

    A tree needs the package forest with its option linguistics, and features need langsci-avm.
    """
    from patr.render.latex import matrix_latex, tree_latex

    if not text:
        return tree_latex(session.analysis.tree, session.glosses)
    _, structure = structure_named(session, split_arguments(text))
    return matrix_latex(structure, session.analysis.grammar.parameters.attribute_order)
