"""Names, sentences, normalisation and contexts. All chemicals and proteins here are invented."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzer_service.pairs.contexts import contexts
from analyzer_service.pairs.names import CHEMICAL, PROTEIN, Names
from analyzer_service.pairs.normalising import normalise
from analyzer_service.pairs.patterns import find_matches
from analyzer_service.pairs.sentences import MAX_SENTENCE_CHARACTERS, sentences_with_both

NAMES = Names(
    ["velotinib", "marlostat", "VTB", "lorin", "NO", "Ca", "Zn(2+)", "St. Anne oil", "tolin"],
    ["KRX", "KRX-1", "ZEK3", "lorin receptor", "SET", "CA", "p91", "tolin"],
)


def found(text):
    return [text[mention.start : mention.end] for mention in NAMES.find(text)]


def normalised(text):
    return " ".join(token.word for phrase in normalise(text, list(NAMES.find(text))) for token in phrase)


def connections(text):
    every = contexts(normalise(text, list(NAMES.find(text))))
    return {pair: " ".join(context.between) for context in every for pair in context.pairs}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("lorin binds the lorin receptor", ["lorin", "lorin receptor"]),
        ("KRX-1 and KRX", ["KRX-1", "KRX"]),
        ("chlorin, lorinase, ZEK31, KRX-12, KRX-2", []),
        ("(VELOTINIB)-treated, Zn(2+)/ZEK3", ["VELOTINIB", "Zn(2+)", "ZEK3"]),
        ("KRX\u20111 and the lorin\u00a0 receptor", ["KRX\u20111", "lorin\u00a0 receptor"]),
        ("No cells and no set made NO or SET", ["NO", "SET"]),
        ("ＺＥＫ３ rose", ["ＺＥＫ３"]),
        ("İİİ then ZEK3", ["ZEK3"]),
    ],
)
def test_names_are_the_longest_matches_at_word_boundaries(text, names):
    assert found(text) == names


def test_a_lower_cased_list_still_tells_no_from_nitric_oxide():
    assert [mention.start for mention in Names(["no"], []).find("no NO")] == [3]


def test_case_settles_a_name_on_both_lists_and_otherwise_it_is_doubtful():
    assert [mention.kind for mention in NAMES.find("Ca and CA")] == [CHEMICAL, PROTEIN]
    assert [mention.doubtful for mention in NAMES.find("tolin, velotinib, NO")] == [True, False, True]


def test_only_sentences_with_both_kinds_are_kept():
    kept = [
        "Velotinib (2.5 mg i.p. Daily) binds ZEK3 in E. coli vs. Controls.",
        "p91 binds St. Anne oil.",
    ]
    text = f"Velotinib is new. ZEK3 is old. {kept[0]} {kept[1]} Marlostat and velotinib differ."
    assert [sentence.text for sentence in sentences_with_both("1", text, NAMES)] == kept


def test_a_pasted_table_is_cut_into_bounded_sentences():
    sentences = list(sentences_with_both("1", "velotinib ZEK3 " * 1000, NAMES))
    assert max(len(sentence.text) for sentence in sentences) <= MAX_SENTENCE_CHARACTERS
    assert sum(len(sentence.mentions) for sentence in sentences) == 2000


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Velotinib, 40 mg/kg, inhibited KRX-1 in the gastric mucosa of older rats.",
            "CHEMICAL , UNIT , inhibit PROTEIN in mucosa of rat",
        ),
        ("Velotinib at 0.5-2 µM binds ZEK3", "CHEMICAL at UNIT bind PROTEIN"),
        ("ZEK3 cleared velotinib in ml/day", "PROTEIN clear CHEMICAL in UNIT"),
        ("ZEK3 has been strongly up-regulated by velotinib", "PROTEIN upregulate by CHEMICAL"),
        ("Velotinib is a potent new inhibitor of ZEK3", "CHEMICAL be inhibitor of PROTEIN"),
        ("Velotinib blocks ZEK3 in liver fraction B", "CHEMICAL block PROTEIN in fraction"),
        ("Velotinib (n = 4, P < 0.05) increases ZEK3 levels", "CHEMICAL increase PROTEIN level"),
        ("velotinib-induced ZEK3 gene expression", "CHEMICAL -induce PROTEIN expression"),
        ("Velotinib (VTB) and marlostat bound ZEK3, p91, or KRX", "CHEMICAL bind PROTEIN"),
    ],
)
def test_normalisation(text, expected):
    assert normalised(text) == expected


def test_every_name_of_a_list_fills_the_slot():
    assert connections("Velotinib (VTB), a new drug, not only blocks uptake and ZEK3 or p91") == {
        (chemical, protein): "block" for chemical in ("velotinib", "vtb") for protein in ("zek3", "p91")
    }


@pytest.mark.parametrize(
    "text",
    [
        "Velotinib did not inhibit ZEK3",
        "Velotinib doesn’t inhibit ZEK3",
        "Velotinib failed to inhibit ZEK3",
        "Neither velotinib nor marlostat inhibited ZEK3",
        "We saw no inhibition of ZEK3 by velotinib",
        "Velotinib inhibited growth, whereas ZEK3 rose",
        "Velotinib inhibited growth; ZEK3 rose",
    ],
)
def test_a_denial_or_another_clause_connects_nothing(text):
    assert connections(text) == {}


def test_a_second_subject_starts_a_second_clause():
    assert ("velotinib", "p91") not in connections("Velotinib inhibits ZEK3 and marlostat activates p91")


PIECES = ["velotinib", "ZEK3", "tolin", "inhibits", "of", "and", "not", "is", "5 mg", "-induced", "B"]


@given(st.lists(st.sampled_from([*PIECES, *"(),.;/-\n"]) | st.text(max_size=4), max_size=30))
def test_any_text_gives_pairs_of_names_that_stand_in_their_sentence(pieces):
    sentences = list(sentences_with_both("1", " ".join(pieces), NAMES))
    for matches in find_matches(sentences).values():
        for match in matches:
            assert 0 < match.degree <= 1
            assert all(
                name in sentences[match.sentence].text.lower() for pair in match.pairs for name in pair
            )
