"""A WordNet database folder, as the manual pages wndb(5WN) and senseidx(5WN) describe it."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.wordnet_tables import database_names
from ldoce_bridge.store.draft import Draft
from patr.errors import PatrError, Place, SourceError
from patr.files import Source

FILES = {"noun": "n", "verb": "v", "adj": "adj", "adv": "adv"}
_LETTERS = {"n": "n", "v": "v", "a": "a", "s": "a", "r": "r"}
_KEY_TYPES = {"n": "1", "v": "2", "a": "3", "r": "4", "s": "5"}
_KEY_LETTERS = {"1": "n", "2": "v", "3": "a", "4": "r", "5": "a"}
_LICENCE_LINE = re.compile(r"\s+[0-9]{1,3}(?:\s|$)")
_MARKER = re.compile(r"\((a|p|ip)\)$")
# An example is a quotation that follows a semicolon or the like; others belong to the definition.
_FIRST_EXAMPLE = re.compile(r'(?:[;:]\s*(?:e\.g\.,?\s*)?|,\s*e\.g\.,?\s*|^)"|(?<=\))\s+"')
_QUOTATION = re.compile(r'"([^"]+)(?:"|$)')

# An irregular form with its lemma and part of speech, but no tag.
ListedForm = tuple[str, str, str]


def split_gloss(gloss: str) -> tuple[str, list[str]]:
    """A gloss's definition and its examples."""
    start = _FIRST_EXAMPLE.search(gloss) if '"' in gloss else None
    if start is None:
        return gloss.strip("; "), []
    quoted = (text.strip("; ") for text in _QUOTATION.findall(gloss, start.end() - 1))
    return gloss[: start.start()].strip("; "), [text for text in quoted if text]


def read_wordnet(
    read: Callable[[str], Source | None], draft: Draft, report: ImportReport
) -> list[ListedForm]:
    """Add a database's senses, still uncoded, and return its exception lists.

    `read` gives the text of the database's file of that name, if there is one.
    """
    reader = _Reader(draft, report)
    if source := read("lexnames"):
        reader.read_classes(source)
    if source := read("index.sense"):
        reader.each_line(source, reader.read_key, "line of the sense index")
    elif source := read("cntlist.rev"):
        reader.each_line(source, reader.read_count, "line of counts")
    listed: list[ListedForm] = []
    for suffix, pos in FILES.items():
        if not (data := read(f"data.{suffix}")):
            continue
        if source := read(f"index.{suffix}"):
            reader.each_line(source, reader.read_index, "index line")
        elif not reader.keys:
            raise PatrError(f"{data.name}: index.{suffix}, which orders its senses, is missing")
        reader.read_data(data, pos)
        if source := read(f"{suffix}.exc"):
            listed += _exceptions(source, pos)
    return listed


def _exceptions(source: Source, pos: str) -> Iterator[ListedForm]:
    for _, line in source.lines():
        words = [word.replace("_", " ") for word in line.lower().split()]
        for lemma in words[1:]:
            yield words[0], lemma, pos


class _Reader:
    """Offsets serve as names only, since a change of line ends moves every synset."""

    def __init__(self, draft: Draft, report: ImportReport) -> None:
        self.draft = draft
        self.report = report
        self.names = database_names()
        self.classes = dict(enumerate(self.names.classes))
        # Both by "lemma offset-letter": the sense index's line, and the sense's number.
        self.keys: dict[str, tuple[str, int, int]] = {}
        self.numbers: dict[str, int] = {}
        self.counts: dict[str, int] = {}
        self.seen: set[str] = set()
        self.heads: dict[str, str] = {}
        self.extras: dict[tuple[object, ...], int] = {}
        self.pos = ""

    def each_line(self, source: Source, read: Callable[[str], None], what: str) -> None:
        for number, line in source.lines():
            if _LICENCE_LINE.match(line) or not line.strip():
                continue
            try:
                read(line)
            except (ValueError, LookupError) as error:
                cause = f"{error} has no meaning here" if isinstance(error, KeyError) else ""
                message = f"broken {what}: {cause or 'a field is missing or malformed'}"
                self.report.skip(SourceError(message, Place(source.name, number), line))

    def read_classes(self, source: Source) -> None:
        for _, line in source.lines():
            with suppress(ValueError):
                number, name, *_ = line.split()
                self.classes[int(number)] = name

    def read_key(self, line: str) -> None:
        key, offset, number, count = line.split()
        lemma, _, rest = key.partition("%")
        self.keys[f"{lemma} {offset}-{_KEY_LETTERS[rest[0]]}"] = (
            key,
            _small(number),
            _small(count),
        )

    def read_count(self, line: str) -> None:
        key, _, count = line.split()
        self.counts[key] = _small(count)

    def read_index(self, line: str) -> None:
        lemma, letter, count, *rest = line.split()
        for number, offset in enumerate(rest[-int(count) :], 1):
            self.numbers[f"{lemma} {offset}-{_LETTERS[letter]}"] = number

    def read_data(self, source: Source, pos: str) -> None:
        self.pos = pos
        if pos == "adj" and not self.keys:
            # A satellite's sense key names the first word of its head synset.
            for offset, word, lex_id in re.findall(
                r"(?m)^(\d+) \d+ a \w+ (\S+) ([0-9a-f]) ", source.text
            ):
                self.heads[offset] = f"{_MARKER.sub('', word).lower()}:{int(lex_id, 16):02}"
        self.each_line(source, self.read_synset, "synset")
        self.numbers.clear()

    def read_synset(self, line: str) -> None:
        head, _, gloss = line.partition("|")
        fields = head.split()
        synset = f"{fields[0]}-{_LETTERS[fields[2]]}"
        lexical_class = self.classes[int(fields[1])]
        end = 4 + 2 * int(fields[3], 16)
        words = fields[4:end:2]
        links: list[list[tuple[str, str]]] = [[] for _ in range(len(words) + 1)]
        frames_at = end + 1 + 4 * int(fields[end])
        pointers = self.names.pointers
        for at in range(end + 1, frames_at, 4):
            symbol, offset, letter, ends = fields[at : at + 4]
            target = f"{offset}-{_LETTERS[letter]}"
            relation = pointers.get(symbol, "other")
            if ends == "0000":
                links[0].append((relation, target))
            else:
                links[int(ends[:2], 16)].append((relation, f"{target}{int(ends[2:], 16)}"))
        frames = [
            (int(fields[at + 2], 16), self.names.frames[int(fields[at + 1])])
            for at in range(frames_at + 1, len(fields), 3)
        ]
        if synset in self.seen:
            raise ValueError(synset)
        members = self._members(words, synset, fields, links[0])
        self.seen.add(synset)
        self.draft.add_meaning(synset, *split_gloss(gloss.strip()), synset, lexical_class, links[0])
        for rank, (places, word, marker, key, number, count) in enumerate(members):
            own = tuple(text for place, text in frames if not place or place in places)
            self.draft.add_sense(
                f"{synset}{places[0]}",
                word.replace("_", " "),
                self.pos,
                number,
                synset,
                rank=rank,
                extra=self._extra(own, marker) if own or marker else 0,
                frequency=count,
                key=key,
                links=[link for place in places for link in links[place]],
            )

    def _members(
        self, words: list[str], synset: str, fields: list[str], links: list[tuple[str, str]]
    ) -> list[tuple[list[int], str, str, str, int, int]]:
        """A synset's senses. Words that differ only in case are one, spelt in lower case."""
        members: dict[str, tuple[list[int], str, str, str, int, int]] = {}
        for place, word in enumerate(words, 1):
            marker = ""
            if word[-1] == ")" and (match := _MARKER.search(word)):
                word, marker = word[: match.start()], match[1]
            lemma = word.lower()
            if earlier := members.get(lemma):
                spelling = word if word == lemma else earlier[1]
                members[lemma] = ([*earlier[0], place], spelling, *earlier[2:])
                continue
            name = f"{lemma} {synset}"
            if name in self.keys:
                key, number, count = self.keys[name]
                number = self.numbers.get(name, number)
            else:
                similar = (self.heads.get(to[:-2]) for kind, to in links if kind == "similar")
                head = (next(similar, None) if fields[2] == "s" else None) or ":"
                lex_id = int(fields[3 + 2 * place], 16)
                key = f"{lemma}%{_KEY_TYPES[fields[2]]}:{fields[1]}:{lex_id:02}:{head}"
                number, count = self.numbers.get(name, 0), self.counts.get(key, 0)
            if number:
                members[lemma] = ([place], word, marker, key, number, count)
            else:
                self.report.left_out["words that the index lacks"] += 1
        return list(members.values())

    def _extra(self, frames: tuple[str, ...], marker: str) -> int:
        if (frames, marker) not in self.extras:
            details = {"wordnet_frames": sorted(set(frames))} if frames else {"position": marker}
            self.extras[frames, marker] = self.draft.extra_id({"details": details})
        return self.extras[frames, marker]


def _small(text: str) -> int:
    """A count that SQLite can hold."""
    if len(text) > 9:
        raise ValueError(text)
    return int(text)
