"""Finds the other spellings of a word: 자켓 for 재킷, and 고춧 for 고추 in 고춧가루.

A loanword's variants differ from it only in sounds that Korean writers waver over. Short words differ by
little anyway, so the shorter a word, the more evidence it takes. The teacher may object to a pair's meanings.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from math import inf, log

from analyzer_service.training.words.cutting import Cutter
from analyzer_service.training.words.jamo import join, split, with_final
from analyzer_service.training.words.word_lists import WordLists

_WITHOUT_Y = dict(zip("ㅑㅕㅛㅠㅖ", "ㅏㅓㅗㅜㅔ", strict=True))
# A loanword's standard spelling has no tense consonant, so one stands for either of its plain kin.
_SAME_SOUNDS = set(map(frozenset, ["ㄲㄱ", "ㄲㅋ", "ㄸㄷ", "ㄸㅌ", "ㅆㅅ", "ㅉㅈ", "ㅙㅞ", "ㅚㅞ", "ㅙㅚ"]))
# Two ways to render one Latin letter.
_WAVERINGS = set(map(frozenset, ["ㅏㅐ", "ㅗㅛ", "ㅐㅔ", "ㅗㅓ", "ㅣㅔ", "ㅏㅓ", "ㅓㅔ", "ㅋㄱ", "ㅌㄷ"]))
_LOOSE = str.maketrans("ㅛㅐㅔㅓㅗㅣㅋㄲㅌㄸㅆㅉㅙㅚ", "ㅏㅏㅏㅏㅏㅏㄱㄱㄷㄷㅅㅈㅞㅞ")
_ALIKE_IN_MEANING = 0.66
_COMMON = 4
_FOREIGN_SYLLABLE = 4  # native words have it at most this often
_STOPS = {"ㄱ": "ㅋㅡ", "ㅅ": "ㅌㅡ", "ㅂ": "ㅍㅡ"}
_LATIN = re.compile("[a-z]")
_SURELY_A_LOANWORD = 2.0  # log odds

Similarity = Callable[[str, str], float | None]


def find_spellings(
    lists: WordLists, cutter: Cutter, uses: Mapping[str, int], similarity: Similarity
) -> dict[str, str]:
    """From each variant to its term. `uses` has every noun that is one part, and its count in all sources."""
    judge, alike = _Judge(lists, cutter, similarity), defaultdict(list)
    for word in sorted(uses):
        if len(word) > 1 and judge.loanword_odds(word) > -_SURELY_A_LOANWORD:
            alike[_sounds(word).translate(_LOOSE)].append(word)
    terms: dict[str, str] = {}
    for words in alike.values():
        words.sort(key=lambda word: (word not in judge.loanwords, -cutter.uses(word), -uses[word]))
        for number, standard in enumerate(words):
            is_common = cutter.uses(standard) + uses[standard] >= _COMMON
            if is_common and standard not in terms and judge.loanword_odds(standard) > _SURELY_A_LOANWORD:
                rest = (word for word in words[number + 1 :] if word not in terms)
                terms |= {variant: standard for variant in rest if judge.is_variant(variant, standard)}
    for word in sorted(judge.loanwords):
        terms |= {variant: word for variant in _with_y(word) if variant not in uses}
    return terms | dict(_before_linking_s(lists, cutter))


class _Judge:
    def __init__(self, lists: WordLists, cutter: Cutter, similarity: Similarity) -> None:
        self._lists, self._cutter, self._similarity = lists, cutter, similarity
        self.loanwords = {
            word
            for word, each in lists.basic_words("명사")
            if _LATIN.search(each.origin) and each.origin.lstrip("←").isascii()
        }
        self._foreign = Counter("".join(self.loanwords))
        mixed = {word for word, each in lists.basic_words("명사") if _LATIN.search(each.origin)}
        self._native = Counter("".join(word for word in lists.basic if word not in mixed))
        self._scale = self._native.total() / self._foreign.total()

    def loanword_odds(self, word: str) -> float:
        """Log odds, from its syllables."""
        if word in self.loanwords:
            return inf
        return sum(log((self._foreign[each] + 0.2) * self._scale / (self._native[each] + 2)) for each in word)

    def is_variant(self, variant: str, standard: str) -> bool:
        pairs = map(frozenset, zip(_sounds(variant), _sounds(standard), strict=True))
        differences = [pair for pair in pairs if len(pair) > 1 and pair not in _SAME_SOUNDS]
        if variant in self._lists.parts or not _WAVERINGS.issuperset(differences):
            return False
        alike = self._similarity(variant, standard)
        if alike is not None and alike < _ALIKE_IN_MEANING:
            return False
        if variant in self._lists.basic:
            return alike is not None and self._is_listed_as_variant(variant, standard, len(differences))
        if not differences:
            return self._is_homophone(variant, standard, vouched=alike is not None)
        return len(differences) == 1 and self._wavers(
            variant, standard, differences[0], vouched=alike is not None
        )

    def _is_listed_as_variant(self, variant: str, standard: str, differences: int) -> bool:
        """The learners' dictionary lists a common misspelling, like a native word, without an origin."""
        own, origins = (
            {each.origin.lstrip("←")[:5] for each in self._lists.basic.get(word, ())}
            for word in (variant, standard)
        )
        if standard not in self.loanwords or any(own):
            return any(own & origins)
        is_foreign = min(self._native[syllable] for syllable in variant) <= _FOREIGN_SYLLABLE
        return differences <= 2 and (is_foreign or len(variant) > 2)

    def _is_homophone(self, variant: str, standard: str, vouched: bool) -> bool:
        """클립 is not 클리프, though 케익 is 케이크."""
        is_listed, vowels = standard in self.loanwords, _full_vowels(standard)
        if len(variant) != len(standard):
            return vowels > 2 or (vowels == 2 and is_listed)
        return len(standard) > 2 or vouched or (is_listed and vowels == 2)

    def _wavers(self, variant: str, standard: str, pair: frozenset[str], vouched: bool) -> bool:
        lists, uses, vowels = self._lists, self._cutter.uses, _full_vowels(standard)
        if "ㅛ" in pair or (
            (variant in lists.people or variant in lists.tagger_names) and variant not in lists.simple
        ):
            return False
        if min(pair) < "ㅏ":
            return vouched and vowels > 2 and variant[1:] == standard[1:] and variant in lists.simple
        if vowels != 2:
            return vowels > 2 + (not vouched)
        changed = next(
            (own for own, other in zip(variant, standard, strict=False) if own != other), variant[-1]
        )
        is_closed_o = pair == set("ㅗㅓ") and split(changed)[2] != "" and len(standard) > 2  # con-, -ron-
        is_rare = standard in self.loanwords and 10 * uses(variant) <= uses(standard)
        return vouched and variant in lists.simple and (is_closed_o or is_rare)


def _full_vowels(word: str) -> int:
    """ㅡ only carries a consonant."""
    return sum(split(syllable)[1] != "ㅡ" for syllable in word)


def _sounds(word: str) -> str:
    """Its letters, with one spelling for those that sound alike: 케익 and 케이크, 쥬스 and 주스."""
    letters = ""
    syllables = list(map(split, word))
    for number, (initial, vowel, final) in enumerate(syllables):
        following = syllables[number + 1][0] if number + 1 < len(syllables) else ""
        if initial in "ㅈㅊ" or (initial == "ㅅ" and vowel == "ㅠ"):
            vowel = _WITHOUT_Y.get(vowel, vowel)
        if final == "ㅅ" and following in ("ㄷ", "ㅌ"):
            final = ""
        letters += initial + vowel + _STOPS.get(final, final)
    return letters


def _with_y(word: str) -> Iterator[str]:
    with_y = {plain: glide for glide, plain in _WITHOUT_Y.items()}
    for place, (initial, vowel, final) in enumerate(map(split, word)):
        if initial in "ㅈㅊ" and vowel in "ㅏㅓㅗㅜ" and len(word) > 1:
            yield word[:place] + join(initial, with_y[vowel], final) + word[place + 1 :]


def _before_linking_s(lists: WordLists, cutter: Cutter) -> Iterator[tuple[str, str]]:
    for first, *_ in lists.parts.values():
        is_linked = len(first) > 1 and split(first[-1])[2] == "ㅅ" and first not in lists.simple
        if is_linked and cutter.uses(first) < _COMMON <= cutter.uses(with_final(first, "")):
            yield first, with_final(first, "")
