"""Which stems are verbs of their own, and which are a noun or an adverb before another verb.

A teacher reads 공부하다 or 안되다 now one way and now the other. A query and a text must agree, so one holds.
"""

from collections import Counter, defaultdict
from functools import cache, cached_property
from typing import NamedTuple

from analyzer_service.compounds.symbols import NEGATIVE_WORDS
from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.training.words.conjugation import Conjugator, Form
from analyzer_service.training.words.teacher import TaughtCorpus, spaced_pairs
from analyzer_service.training.words.word_lists import WordLists

MAIN_TAGS = ("VV", "VA")
VERBALISER_TAGS = ("XSV", "XSA")
# Verbs that say nothing about a text's subject. Documents keep them, and so does a query with nothing else.
LIGHT_VERBS = frozenset(
    [
        "하",
        "되",
        "있",
        "없",
        "않",
        "같",
        "대하",
        "위하",
        "의하",
        "관하",
        "통하",
        "인하",
        "따르",
        "어떻",
        "어떠하",
        "그렇",
        "이렇",
        "그러",
        "그러하",
        "이러하",
        "어쩌",
    ]
)
_NOUN_TAGS = ("NNG", "NNP", "XR")
_FEWEST_USES_OF_A_SUFFIX = 400
_COMMON = 10


class Division(NamedTuple):
    head: str
    head_tag: str
    stem: str
    tag: str


class Verbs:
    def __init__(self, corpus: TaughtCorpus, lists: WordLists) -> None:
        self._uses: Counter[tuple[str, str]] = Counter()
        self._derived: Counter[tuple[str, str]] = Counter()  # 공부 + 하, by the whole stem and VV or VA
        for word, count in zip(corpus.words, corpus.counts, strict=True):
            for number, (form, tag, _, _) in enumerate(word.tokens):
                self._uses[form, tag] += count
                if number and tag in VERBALISER_TAGS:
                    self._derived[word.tokens[number - 1][0] + form, "VV" if tag == "XSV" else "VA"] += count
        listed_forms = defaultdict(set)
        self._listed = set(lists.tagger_verbs)
        for part_of_speech, tag in (("동사", "VV"), ("형용사", "VA")):
            for verb, headword in lists.basic_words(part_of_speech):
                listed_forms[verb[:-1]].update(headword.forms)
                self._listed.add((verb[:-1], tag))
        self._basic_nouns = {word for word, _ in lists.basic_words("명사")}
        self._adverbs = {word for word, _ in lists.basic_words("부사")}
        self._apart = self._count_written_apart(corpus)
        self._verbalisers = sorted(
            (
                key
                for key, count in self._uses.items()
                if key[1] in VERBALISER_TAGS and count >= _FEWEST_USES_OF_A_SUFFIX
            ),
            key=lambda key: -self._uses[key],
        )
        self.forms = cache(Conjugator(listed_forms).forms)
        self.division = cache(self._division)

    def listed_stems(self) -> list[tuple[str, str]]:
        return sorted(key for key in self._listed if key[0] and not self.division(*key))

    def derivational_suffixes(self) -> set[str]:
        """Those that the teacher mostly takes for grammar and not for nouns: 적, 성, 별."""
        uses = self._uses
        suffixes = (
            form for form, tag in uses if tag == "XSN" and uses[form, tag] >= _FEWEST_USES_OF_A_SUFFIX
        )
        return {form for form in suffixes if uses[form, "XSN"] > uses[form, "NNG"] + uses[form, "NNB"]}

    def listed_roots(self) -> set[str]:
        """깨끗 of 깨끗하다."""
        divisions = (self.division(*key) for key in self._listed if key[0])
        return {each.head for each in divisions if each and each.head_tag == "XR"}

    def is_whole(self, head: str, suffix: str) -> bool:
        """Whether they are one stem, as 편하 and 자유롭 are, and not a noun with a verbaliser, as 말하 is."""
        stem = head + suffix
        if all((suffix, tag) not in self._verbalisers for tag in VERBALISER_TAGS):
            return True
        if len(head) > 1:
            return stem in LIGHT_VERBS and not self._uses[head, "NNG"] > self._uses[head, "XR"]
        whole, derived = (
            sum(counts[stem, tag] for tag in MAIN_TAGS) for counts in (self._uses, self._derived)
        )
        return whole >= derived or max(("XR", "MAG", "NNG"), key=lambda tag: self._uses[head, tag]) != "NNG"

    def inner_words(self, stem: str) -> list[str]:
        """What a compound verb begins with: 찾 of 찾아가다, 이루 of 이루어지다, 자유 of 자유롭다."""
        for end in range(len(stem) - 1, 0, -1):
            if self._count(stem[end:]) + self._uses[stem[end:], "VX"] >= 10 * _COMMON:
                head = stem[:end]
                if firsts := self._stems_before_eo.get(head):
                    return [max(firsts, key=self._count)]
            if (
                end > 1
                and self._uses[stem[:end], "NNG"] >= 10 * _COMMON
                and self._is_suffix_or_verb(stem[end:])
            ):
                return [stem[:end]]
        return []

    @cached_property
    def _stems_before_eo(self) -> dict[str, list[str]]:
        stems = defaultdict(list)
        for stem in self._common_stems():
            for spelling, form in self.forms(stem):
                if form is Form.EO and len(spelling) > 1:
                    stems[spelling].append(stem)
                elif form in (Form.STEM, Form.OPENED):
                    stems[spelling + "어"].append(stem)
                    stems[spelling + "아"].append(stem)
        return stems

    def stems_of_derived_words(self) -> dict[str, str]:
        """The stem behind each spelling that may be a word of its own: 움직임, 웃음, 달리기, 다른."""
        derived = {}
        for stem in sorted(self._common_stems(), key=self._count):
            for spelling, form in self.forms(stem):
                if form in (Form.M, Form.N):
                    derived[spelling] = stem
                elif form in (Form.STEM, Form.OPENED):
                    derived |= dict.fromkeys((spelling + "음", spelling + "은", stem + "기"), stem)
        return {spelling: stem for spelling, stem in derived.items() if len(spelling) > 1}

    def _common_stems(self) -> list[str]:
        stems = {form for form, tag in self._uses if tag in MAIN_TAGS and self._count(form) >= _COMMON}
        return sorted(stem for stem in stems if HANGUL_RUN.fullmatch(stem) and not self.division(stem, "VV"))

    def _count(self, stem: str) -> int:
        return sum(self._uses[stem, tag] for tag in MAIN_TAGS)

    def _is_suffix_or_verb(self, stem: str) -> bool:
        return sum(self._uses[stem, tag] for tag in (*MAIN_TAGS, *VERBALISER_TAGS)) >= _COMMON

    def _is_noun(self, word: str) -> bool:
        return word in self._basic_nouns or sum(self._uses[word, tag] for tag in _NOUN_TAGS) >= 3

    def _division(self, stem: str, tag: str) -> Division | None:
        own = self._count(stem)
        for end in range(1, len(stem)):
            head, rest = stem[:end], stem[end:]
            is_adverb = head in NEGATIVE_WORDS and head in self._adverbs
            # People write 안 되다 and 냄새(가) 나다 both ways.
            is_loose = is_adverb or (self._is_noun(head) and (rest, "XSV") not in self._verbalisers)
            fewest = 3 if is_adverb else max(3, own / 20 if end > 1 else 3 * own)
            if is_loose and self._apart[head, rest] >= fewest and (own < 3 or self._count(rest) >= own):
                rest_tag = max(MAIN_TAGS, key=lambda each: self._uses[rest, each])
                return Division(head, "MAG" if is_adverb else "NNG", rest, rest_tag)
        for suffix, suffix_tag in self._verbalisers:
            head = stem.removesuffix(suffix)
            if head == stem or not head or self.is_whole(head, suffix):
                continue
            if (suffix, own_tag := "XSV" if tag == "VV" else "XSA") in self._verbalisers:
                suffix_tag = own_tag
            if len(head) == 1 or self._is_noun(head):
                return Division(head, "NNG", suffix, suffix_tag)
            if suffix == "하" and own < 3:
                return Division(head, "MAG" if head in self._adverbs else "XR", suffix, suffix_tag)
        return None

    @staticmethod
    def _count_written_apart(corpus: TaughtCorpus) -> Counter[tuple[str, str]]:
        heads, verbs = [], []
        for _, tokens in corpus.words:
            form, tag, *_ = tokens[0] if tokens else ("", "")
            is_head = tag in ("NNG", "MAG") and all(token[1] in ("JKS", "JKO") for token in tokens[1:])
            heads.append(form if is_head else "")
            verbs.append(form if tag in MAIN_TAGS else "")
        return spaced_pairs(corpus, heads, verbs)
