import csv
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldoce_bridge import Sense, decompact, explain_field
from ldoce_bridge.code_syntax import parsed_pieces, spelt_out_pieces
from ldoce_bridge.codes import CodeError, sense_codes, write_field
from ldoce_bridge.senses import Coding

PARTS = [
    *["T1", "T5a", "V3", "I0", "X", "C", "GU", "Wv6", "it+I5", "L9", "+", "-", "1", "7", "b", "Q"],
    *[";", ",", ":", " ", "\t", "(of)", "(to be)", "(UP)", "(out of, for)", "(", ")", "[", "]"],
    *["often pass.", "esp. of", "neg.", "(rare)", "é"],
]
FIELDS = st.lists(st.sampled_from(PARTS), max_size=9).map("".join)


def written(field, head=""):
    return write_field(decompact(field, head).codes)


@pytest.mark.parametrize(
    ("field", "codes"),
    [
        ("T1,3,6a,b", "T1;T3;T6a;T6b"),
        ("[ D1 (for) ; I0 ]", "D1(for);I0"),
        ("T1(from, out of),4", "T1(from,out of);T4"),
        ("X(to be)7,9", "X(to be)7;X(to be)9"),
        ("X1,(to be)7", "X1;X(to be)7"),
        ("it + I5,6", "it+I5;it+I6"),
        ("Wv5;I0;T1: (UP)", "Wv5;I0(UP);T1(UP)"),
        ("C9, esp. of", "C9(esp. of)"),
        ("V3 usu. pass.;T1", "V3 usu. pass.;T1"),
        ("V3, (esp AmE) 2", "V3;V2 esp AmE"),
        ("GC;Wn1", "GC;Wn1"),
    ],
)
def test_a_field_is_spelt_out_with_no_warning(field, codes):
    assert written(field) == codes
    assert not decompact(field).warnings


@pytest.mark.parametrize(
    ("field", "codes", "warning"),
    [
        ("U(for),U3;C", "U(for);U3;C", "a comma stands before U3"),
        ("I0,3: (UP); T1", "I0(UP);I3(UP);T1", "a colon comes before the end"),
        ("I0,3; (UP); T1", "I0(UP);I3(UP);T1", "a semicolon parts (UP)"),
        ("T1,4; nonassertive", "T1 (nonassertive);T4 (nonassertive)", "stands among the codes"),
        ("I0;T1:(of,about),5", "I0;T1(of,about);T5", "a colon comes before the end"),
        ("T1;3", "T1;T3", "a semicolon stands before 3"),
        ("T1 I0", "T1;I0", "nothing stands before I0"),
    ],
)
def test_a_slip_gives_a_warning_and_the_right_codes(field, codes, warning):
    assert written(field) == codes
    assert warning in decompact(field).warnings[0]


@pytest.mark.parametrize(
    ("head", "field", "codes"),
    [("T1", "(at)", "T1(at)"), ("T1", "", "T1"), ("Wv6", "T5", "Wv6;T5"), ("T1", "4", "T1;T4")],
)
def test_a_sense_inherits_from_the_head_of_its_entry(head, field, codes):
    assert written(field, head) == codes


@pytest.mark.parametrize(
    ("field", "column", "message"),
    [
        ("T1;Q2", 4, "no code has the letter Q"),
        ("[T1(of]", 4, "not closed"),
        ("5a", 1, "follows no code"),
        ("(of)", 1, "qualifies no code"),
        ("T1()", 3, "empty"),
        ("+T1;V3", 5, "sign"),
        ("T1;$", 4, "cannot read"),
    ],
)
def test_a_mistake_names_its_column(field, column, message):
    with pytest.raises(CodeError, match=f"{message}.*at column {column} of"):
        decompact(field)


def test_later_codings_amend_or_replace_and_each_code_keeps_its_origin():
    def codes(*fields):
        codings = tuple(Coding(field, origin) for field, origin in zip(fields, "abc", strict=False))
        sense = Sense("w", "v", 1, "d", codings=codings)
        return [(str(code), code.origin) for code in sense_codes(sense).codes]

    assert codes("T1,5a,b", "+V3;-T5") == [("T1", "a"), ("V3", "b")]
    assert codes("T1", "I0", "+T1") == [("I0", "b"), ("T1", "c")]
    assert codes("T1(of,at);L9(on)", "-T1(of);-L9(on)") == [("T1(at)", "a")]


@given(FIELDS | st.text(max_size=20))
def test_any_field_gives_codes_or_our_error(field):
    try:
        codes = decompact(field).codes
        explain_field(field) if codes else None
    except CodeError as error:
        assert 0 <= error.offset <= len(field)
    else:
        assert [c.name for c in decompact(write_field(codes)).codes] == [c.name for c in codes]


@given(FIELDS)
def test_the_short_cut_reads_what_pyparsing_reads(field):
    def plain(pieces):
        return [(kind, match.span(), match.groupdict()) for kind, match in pieces]

    assert plain(spelt_out_pieces(field)) in ([], plain(parsed_pieces(field)))


def test_the_built_in_dictionary_answers_without_pyparsing():
    program = (
        "import sys, ldoce_bridge\n"
        "assert 'ldoce_bridge.codes' not in sys.modules\n"
        "from ldoce_bridge.provider import DictionaryLexicon\n"
        "lexicon = DictionaryLexicon(ldoce_bridge.open_dictionary())\n"
        "assert all(map(lexicon.entries, ['persuaded', 'take', 'eager', 'facts']))\n"
        "assert 'pyparsing' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_every_row_of_the_papers_table(suites, patr_cli):
    with (suites / "papers" / "codes.tsv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    run = patr_cli("codes", "--format", "json", *(row[1] for row in rows))
    assert rows
    for (word, _, codes, wanted, unwanted), answer in zip(rows, run.json, strict=True):
        assert [code["code"] for code in answer["codes"]] == codes.split(), word
        frames = {
            ":".join(filter(None, [" ".join(frame["takes"]), str(frame["arity"]), frame["type"]]))
            for frame in answer["frames"]
        }
        assert set(filter(None, wanted.split("|"))) <= frames, word
        assert frames.isdisjoint(unwanted.split("|")), word
        assert bool(answer["warnings"]) == ("(" in word), word
