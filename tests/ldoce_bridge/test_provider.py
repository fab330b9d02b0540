import pytest

from ldoce_bridge import open_dictionary
from ldoce_bridge.provider import DictionaryLexicon
from patr import Parser, PatrError, read_grammar


@pytest.fixture(scope="module")
def lexicon():
    return DictionaryLexicon(open_dictionary())


@pytest.fixture
def own(tmp_path):
    def lexicon_of(text):
        (file := tmp_path / "own.dict").write_text(text)
        return DictionaryLexicon(open_dictionary([file]))

    return lexicon_of


def analyses(lexicon, form):
    entries = [e for e in lexicon.entries(form) if not e.last_resort]
    return {(e.lexeme.lemma, e.category, e.templates[-1]) for e in entries}


@pytest.mark.parametrize(
    ("form", "lemma", "category", "inflections"),
    [
        ("stormed", "storm", "V", "Past PastParticiple"),
        ("ate", "eat", "V", "Past"),
        ("eaten", "eat", "V", "PastParticiple"),
        ("put", "put", "V", "Infinitive Present Past PastParticiple"),
        ("tries", "try", "V", "PresentThird"),
        ("dying", "die", "V", "PresentParticiple"),
        ("preferred", "prefer", "V", "Past PastParticiple"),
        ("gave", "give up", "V", "Past"),
        ("took place", "take place", "V", "Past"),
        ("cafés", "cafe", "N", "Plural"),
        ("mice", "mouse", "N", "Plural"),
        ("sheep", "sheep", "N", "Singular Plural"),
        ("Frenchmen", "Frenchman", "N", "Plural"),
        ("mothers-in-law", "mother-in-law", "N", "Plural"),
        ("roller coasters", "roller coaster", "N", "Plural"),
        ("better", "good", "Adj", "Comparative"),
        ("better", "well", "Adv", "Comparative"),
        ("happiest", "happy", "Adj", "Superlative"),
    ],
)
def test_a_form_leads_to_its_lemma(lexicon, form, lemma, category, inflections):
    found = {tag for *word, tag in analyses(lexicon, form) if word == [lemma, category]}
    assert found == set(inflections.split())


@pytest.mark.parametrize("form", ["eated", "goed", "childs", "stoped", "beautifuller", "a", "He"])
def test_wrong_forms_and_accidental_function_words_have_no_entry(lexicon, form):
    assert not lexicon.entries(form)


def test_a_users_words_inflect_by_rule_and_by_their_codes(own):
    lexicon = own("zib v 1 [T1]\nblorry n 1 [C]\nglop n 1 [U]\nsnerk n 1 [C;Wn3]\nsing v 1 [I0]")
    assert ("zib", "V", "PresentParticiple") in analyses(lexicon, "zibbing")
    assert analyses(lexicon, "blorries") == {("blorry", "N", "Plural")}
    assert ("snerk", "N", "Plural") in analyses(lexicon, "snerk")
    assert analyses(lexicon, "sang") == {("sing", "V", "Past")}
    assert not any(map(lexicon.entries, ["zibing", "glops", "snerks", "singed", "ate"]))


def test_senses_that_share_a_frame_are_one_entry(own):
    entries = own("zib v 1 [T1;I0]\nzib v 2 [T1]\nzib v 3 [T1(to)]").entries("zibs")
    assert {e.frame: sorted(e.senses) for e in entries} == {
        "NP NP": [1, 2],
        "NP": [1],
        "NP NP PP[to]": [3],
    }
    assert {e.lexeme.senses for e in entries} == {(1, 2, 3)}


def test_a_commoner_use_costs_less(lexicon):
    assert [lexicon.entries(form)[0].category for form in ("table", "say")] == ["N", "V"]


def test_what_the_dictionary_lacks_is_guessed(lexicon):
    def guesses(form, first=False):
        return {
            (e.category, e.pred, e.guessed, e.last_resort) for e in lexicon.guesses(form, first)
        }

    assert guesses("zorblax") == guesses("Table") == {("N", None, True, False)}
    assert guesses("Table", first=True) == {("N", None, True, True)}
    assert guesses("1,000") == {("Num", "1,000", False, False)}
    assert ("V", "repersuade", True, False) in guesses("repersuaded")
    assert ("Adj", "zorb-free", True, False) in guesses("zorb-free")
    assert not guesses("table") and not guesses("The") and not guesses("$%")


@pytest.mark.parametrize(
    ("form", "templates"),
    [
        ("1", "Number Singular"),
        *[(form, "Number Plural") for form in ("12,500.5", "10:30", "1990s", "Forty-two", "2/3")],
        *[(form, "Ordinal") for form in ("21st", "thirty-fifth")],
    ],
)
def test_numbers_have_a_category_of_their_own(lexicon, form, templates):
    assert [e.templates for e in lexicon.guesses(form, False)] == [("Num", *templates.split())]
    assert all(entry.last_resort for entry in lexicon.entries(form.lower()))


def test_a_capital_marks_a_name_except_at_the_start():
    grammar = "Parameter Dictionary is builtin. Rule S -> N N_2. Let Name be <name> = yes."
    parser = Parser(read_grammar(grammar))

    def likely(sentence):
        return {
            word.form for _, _, word in parser.lattice(sentence).occurrences if not word.last_resort
        }

    assert likely("Tables Sandy") == {"tables", "Sandy"}
    assert likely("table U.X.") == {"table", "U.X."}
    assert not parser.lexicon.guesses("Tables", True) and not parser.lexicon.guesses("Sadly", True)
    assert "sandy" in {word.form for _, _, word in parser.lattice("To Sandy").occurrences}


def test_near_spellings(lexicon):
    assert lexicon.near("pursuade")[0] == "persuade"
    assert "devoured" in lexicon.near("evoured")
    assert not lexicon.near("qqqqqqq")


GRAMMAR = """
Parameter Dictionary is builtin.
Rule S -> V P: <V on> = <P lex>.
Let TakesPP be <takes> = pp.
Word on: P.  Word at: P.
"""


def test_a_grammar_chooses_its_frames_and_the_path_of_the_preposition():
    parser = Parser(read_grammar(GRAMMAR + "Parameter Preposition path is <on>."))
    assert parser.parse("relied on").count and not parser.parse("relied at").count
    assert parser.parse("devoured on").unknown or not parser.parse("devoured on").count
    with pytest.raises(PatrError, match="takes one path"):
        Parser(read_grammar(GRAMMAR + "Parameter Preposition path is <a> <b>."))


def test_the_start_of_a_compound_does_not_keep_a_token_whole():
    grammar = read_grammar("Parameter Dictionary is builtin. Rule S -> N. Word 's: Poss.")
    tokens = [Parser(grammar).lattice(s).tokens for s in ("child's toy", "child's play.")]
    assert tokens == [["child", "'s", "toy"], ["child's", "play"]]
