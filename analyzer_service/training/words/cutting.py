"""The standard that the model learns: a noun's finest parts that people search for.

Dictionaries, the way people space a word, and the splitter each propose cuts, in the order of our trust.
A part is cut in the same way alone and inside a longer word, so that both spellings give the same terms.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from analyzer_service.segmentation.splitter import Splitter
from analyzer_service.training.words.jamo import split, with_final
from analyzer_service.training.words.usage import Usage
from analyzer_service.training.words.word_lists import Parts, WordLists

NEGATIONS = "비미불부무"
_NEGATING_HANJA = tuple("非未不無")
_COMMON, _FREQUENT = 5, 30
_FEWEST_USES_OF_AN_AFFIX = 40
_SHARE_OF_AN_EDGE = (0.2, 0.1)  # for two syllables, which often meet by chance, and for more


class Cutter:
    def __init__(self, lists: WordLists, usage: Usage, splitter: Splitter) -> None:
        self._lists, self._usage = lists, usage
        self._basic_nouns = {word for word, _ in lists.basic_words("명사")}
        self.negated: set[str] = set()  # the parts that begin with a negating prefix
        self.prefixes: Counter[str] = Counter()
        self.suffixes: Counter[str] = Counter()
        for parts in (*lists.parts.values(), *lists.tagger_parts.values()):
            if len(parts[0]) == 1 < len(parts[1]):
                self.prefixes[parts[0]] += 1
            if len(parts[-1]) == 1 < len(parts[-2]):
                self.suffixes[parts[-1]] += 1
        self._spaced: defaultdict[str, Counter[Parts]] = defaultdict(Counter)
        for pair, count in usage.spaced.items():
            if count > 1:
                self._spaced["".join(pair)][pair] = count
        self._split = cache(splitter.split)
        self._in_names, self._openers, self._closers = self._count_in_names()
        self.parts = cache(self._parts)

    def uses(self, noun: str) -> int:
        """A word of the learners' dictionary is common whatever the corpus says."""
        return max(self._usage.nouns[noun], self._usage.runs[noun]) + _COMMON * (noun in self._basic_nouns)

    def hidden_nouns(self, word: str) -> list[str]:
        """Nouns that are in the word and not among its parts: 빵 in 식빵, and 대학 in 대 + 학교."""
        listed = [parts[word] for parts in (self._lists.parts, self._lists.tagger_parts) if word in parts]
        if len(word) == 2:
            is_sure = word not in self._lists.simple
            nouns = {word[1]} if (listed and is_sure) or self._has_mixed_origin(word) else set()
            nouns.update(self._lists.tagger_parts.get(word, ()) if is_sure else ())
            return sorted(
                noun for noun in nouns if noun in self._basic_nouns and self._usage.free[noun] >= _FREQUENT
            )
        own = self.parts(word)
        if len(own) == 1:
            return [
                word[start:]
                for start in range(1, len(word) - 1)
                if self._ends_in_loanword(word, word[start:])
            ]
        others = {
            part for parts in listed for part in parts if len(part) == 2 and self.uses(part) >= _FREQUENT
        }
        return sorted(others.difference(own))

    def _parts(self, word: str) -> Parts:
        if len(word) > 2:
            for parts in self._proposals(word):
                if self._is_sound(parts):
                    return self.join_negations(word, [fine for part in parts for fine in self.parts(part)])
        return (word,)

    def _proposals(self, word: str) -> Iterator[Parts]:
        lists = self._lists
        listed = [parts[word] for parts in (lists.parts, lists.tagger_parts) if word in parts]
        is_simple = word in lists.simple and word not in lists.parts
        for pair, count in self._spaced[word].most_common(1) if word in self._spaced else ():
            share = count / (count + self._usage.runs[word])
            is_long = min(map(len, pair)) > 1
            if share >= (0.03 if is_long else 0.3) and (is_long or not listed):
                yield pair
        if is_simple:
            is_native = any(not each.origin for each in lists.basic.get(word, ()))
            yield from (parts for parts in listed if not is_native and all(map(self._is_common, parts)))
            return
        is_person = word in lists.people and word not in lists.tagger_nouns and word not in lists.parts
        yield from (
            parts
            for parts in listed
            if not is_person or self.suffixes[parts[-1]] >= 10 * _FEWEST_USES_OF_AN_AFFIX
        )
        if listed or is_person:
            return
        if len(parts := tuple(self._split(word))) > 1:
            yield parts
        if word not in lists.tagger_nouns and word not in lists.tagger_names:
            halves = [(word[:end], word[end:]) for end in range(2, len(word) - 1)]
            yield from (pair for pair in halves if min(map(self._commercial_uses, pair)) >= _COMMON)
            # The splitter leaves a short noun on a name that it does not know: 뿌링클 + 치킨.
            yield from (pair for pair in halves if pair[1] in self._closers)
            yield from (pair for pair in reversed(halves) if pair[0] in self._openers and len(word) > 4)
            yield from (pair for pair in halves if self._are_two_words(*pair))
        # The splitter leaves an affix on its noun.
        is_name = self._usage.share(word, "NNP") > 0.5 and len(word) == 3
        base_uses = _FREQUENT if is_name else _COMMON
        if self.suffixes[word[-1]] >= _FEWEST_USES_OF_AN_AFFIX and self.uses(word[:-1]) >= base_uses:
            yield word[:-1], word[-1]
        if (
            self.prefixes[word[0]] >= _FEWEST_USES_OF_AN_AFFIX
            and self.uses(word[1:]) >= _FREQUENT
            and not is_name
        ):
            yield word[0], word[1:]

    def _count_in_names(self) -> tuple[Counter[str], set[str], set[str]]:
        """The splitter's parts of brands and products, and those that it often cuts from either end."""
        names = [name for name, kind in self._lists.names.items() if kind != "place"]
        cut = [parts for parts in map(self._split, names) if len(parts) > 1]
        edges = []
        for side in (0, -1):
            as_part = Counter(parts[side] for parts in cut)
            spelled = Counter(
                name[-size:] if side else name[:size] for name in names for size in range(2, len(name) - 1)
            )
            edges.append(
                {
                    part
                    for part, count in as_part.items()
                    if len(part) > 1
                    and count >= max(_COMMON, _SHARE_OF_AN_EDGE[len(part) > 2] * spelled[part])
                }
            )
        return Counter(part for parts in cut for part in parts), edges[0], edges[1]

    def _commercial_uses(self, noun: str) -> int:
        return self.uses(noun) + self._in_names[noun]

    def _are_two_words(self, *halves: str) -> bool:
        """Both are in the tagger's dictionary, and one is frequent or they make a brand: 맥북 + 에어."""
        lists = self._lists
        if not all(
            half in lists.tagger_nouns or half in lists.tagger_names or self.uses(half) >= _COMMON
            for half in halves
        ):
            return False
        return (
            max(map(self._commercial_uses, halves)) >= _FREQUENT
            or lists.names.get("".join(halves), "place") != "place"
        )

    def _is_common(self, part: str) -> bool:
        if len(part) == 1:
            return self.suffixes[part] + self.prefixes[part] >= _FEWEST_USES_OF_AN_AFFIX
        return self.uses(part) >= _COMMON or self.uses(with_final(part, "")) >= _FREQUENT

    def _is_sound(self, parts: Parts) -> bool:
        """A syllable is cut only from a word: 보험 + 료, but not 어린 + 이."""
        long = [part for part in parts if len(part) > 1]
        if len(long) == len(parts):
            return True
        return any(
            self.uses(part) >= 2 or len(part) > 2 or part in self._lists.tagger_names or self._is_common(part)
            for part in long
        )

    def join_negations(self, word: str, parts: list[str]) -> Parts:
        """비과세 must differ from 과세. A syllable after a noun may be its suffix, as in 교통 + 비 + 지원."""
        if parts[0] in NEGATIONS and len(parts) > 1 and self._negates(word, parts[1]):
            parts[:2] = [parts[0] + parts[1]]
            self.negated.add(parts[0])
        return tuple(parts)

    def _negates(self, word: str, base: str) -> bool:
        if origins := [each.origin for each in self._lists.basic.get(word, ())]:
            return any(origin.startswith(_NEGATING_HANJA) for origin in origins)
        headwords = self._lists.basic.get(base, ())
        if headwords and not any(each.origin for each in headwords):
            return False  # before a native word 불 is fire, and 비 is rain
        return word[0] != "부" or split(base[0])[0] in "ㄷㅈ"  # 不 is 불 before other sounds

    def _ends_in_loanword(self, word: str, end: str) -> bool:
        """티셔츠 is T-shirt and 셔츠 is shirt."""
        origins, endings = (
            [each.origin.lstrip("←") for each in self._lists.basic.get(key, ())] for key in (word, end)
        )
        return any(origin.endswith((f" {ending}", f"-{ending}")) for origin in origins for ending in endings)

    def _has_mixed_origin(self, word: str) -> bool:
        """綠차 and 食빵."""
        return any(
            len(origin := each.origin) == 2 and origin[0] != word[0] and origin[1] == word[1]
            for each in self._lists.basic.get(word, ())
        )
