"""Importing a dictionary into the store, in whichever format it comes."""

import re
from collections.abc import Callable
from contextlib import closing
from datetime import datetime
from pathlib import Path

from ldoce_bridge.dict_file import read_senses
from ldoce_bridge.dictionaries import open_builtin
from ldoce_bridge.layers import Overlay
from ldoce_bridge.sources.formats import FORMATS, detect
from ldoce_bridge.sources.inflections import InflectionRules
from ldoce_bridge.sources.inputs import Member, open_members
from ldoce_bridge.sources.lmf import read_lmf
from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.tape import read_tape
from ldoce_bridge.sources.tei import read_tei
from ldoce_bridge.sources.verbnet import read_verbnet
from ldoce_bridge.sources.wordnet_codes import code_wordnet
from ldoce_bridge.sources.wordnet_db import ListedForm, read_wordnet
from ldoce_bridge.store import imports, schema
from ldoce_bridge.store.draft import DRAFT_ID, Draft
from ldoce_bridge.store.reader import StoredDictionary
from ldoce_bridge.store.terms import index_terms, terms_stamp
from ldoce_bridge.term_index import amended_terms
from patr.errors import PatrError
from patr.files import Source, StrPath
from patr.memory import collector_paused

# Called with what is being done, and the bytes read out of the total.
Progress = Callable[[str, int, int], None]


def import_dictionary(
    path: StrPath,
    name: str | None = None,
    *,
    replace: bool = False,
    progress: Progress | None = None,
) -> ImportReport:
    """Read a file, folder or archive into the store, under `name` or else the file's.

    Broken entries are skipped and reported. The store changes only once all has been read.
    """
    path = Path(path)
    if name is None:
        name = re.sub(r"[^\w+-]+", "-", path.absolute().name.partition(".")[0]).strip("-_+")
    imports.check_name(name)
    if name in imports.imported() and not replace:
        raise imports.name_taken(name)
    report = ImportReport(name)
    show = progress or (lambda _stage, _done, _total: None)
    with (
        open_members(path) as everything,
        schema.explained(f"the draft of {name}, in the temporary folder"),
        closing(Draft.new()) as draft,
    ):
        report.format, members = detect(path, everything)
        total = _track(members, show)
        _READERS[report.format](members, draft, report)
        if report.format != "verbnet":
            report.headwords, report.senses = draft.size()
        if not report.senses:
            cause = f":\n{report.problems[0]}" if report.problems else ""
            raise PatrError(
                f"{path} is {FORMATS[report.format]}, but no sense could be read{cause}"
            )
        show("indexing", total, total)
        index_terms(draft)
        about = {
            "format": report.format,
            "title": report.title,
            "headwords": report.headwords,
            "senses": report.senses,
            "path": str(path.absolute()).encode(errors="replace").decode(),
            "date": datetime.now().astimezone().isoformat(timespec="seconds"),
            "overlay": report.format == "verbnet",
            "terms_stamp": terms_stamp(),
        }
        draft.finish(name, about)
        show("storing", total, total)
        imports.install(draft, replace)
    if report.format == "verbnet":  # So that the first search is as quick as the rest.
        amended_terms(Overlay(open_builtin(), [imports.open_imported(name)]))
    return report


def _track(members: list[Member], show: Progress) -> int:
    total, done = sum(member.size for member in members), 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        show("reading" if done < total else "indexing", done, total)

    for member in members:
        member.advance = advance
    return total


def _read_database(members: list[Member], draft: Draft, report: ImportReport) -> None:
    files = {member.basename: member for member in members}

    def read(name: str) -> Source | None:
        source = files[name].source() if name in files else None
        if source and (title := re.search(r"WordNet \d[\d.]*\d", source.text[:3000])):
            report.title = title[0]
        return source

    with collector_paused():
        _finish_wordnet(read_wordnet(read, draft, report), draft, report)


def _read_lmf(members: list[Member], draft: Draft, report: ImportReport) -> None:
    _finish_wordnet(read_lmf(members, draft, report), draft, report)


def _finish_wordnet(listed: list[ListedForm], draft: Draft, report: ImportReport) -> None:
    """Code the senses as the built-in ones are, and list the forms that it lacks."""
    builtin = open_builtin()
    if not draft.query("SELECT 1 FROM senses WHERE frequency LIMIT 1").fetchall():
        _borrow_counts(draft, builtin)
    for frame, count in code_wordnet(draft, builtin.amendments()).items():
        report.left_out[f"uses of the unknown frame {frame[:60]!r}"] += count
    new = (item for item in listed if not builtin.forms(item[1], item[2]))
    draft.add_inflections(InflectionRules().tag(new, builtin.forms))


def _borrow_counts(draft: Draft, builtin: StoredDictionary) -> None:
    """Give a wordnet that has no frequency counts those of WordNet 3.0, by sense key."""
    rows = builtin.rows(
        "SELECT headword, key, frequency FROM senses WHERE dictionary = ?1 AND frequency"
    )
    counts = {(headword, key): frequency for headword, key, frequency in rows}
    changes = [
        (counts[headword, key], DRAFT_ID, identity)
        for identity, headword, key in draft.query("SELECT id, headword, key FROM senses")
        if (headword, key) in counts
    ]
    draft.connection.executemany(
        "UPDATE senses SET frequency = ? WHERE dictionary = ? AND id = ?", changes
    )


def _read_dict(members: list[Member], draft: Draft, report: ImportReport) -> None:
    seen: set[tuple[str, str, str, int]] = set()
    for member in members:
        source = member.source()
        for line, sense in read_senses(source, report.name, report.skip):
            identity = (sense.lemma, sense.pos, sense.phrasal, sense.number)
            if identity in seen:
                label = f"{sense.lemma} {sense.pos} {sense.number}"
                report.skip(source.error(f"{label} has been given already", line, 1))
                continue
            seen.add(identity)
            draft.add(sense)


_READERS: dict[str, Callable[[list[Member], Draft, ImportReport], None]] = {
    "tape": read_tape,
    "wordnet": _read_database,
    "lmf": _read_lmf,
    "tei": read_tei,
    "verbnet": lambda members, draft, report: read_verbnet(members, draft, report, open_builtin()),
    "dict": _read_dict,
}
