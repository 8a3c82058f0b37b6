"""The lexicon's nouns: which to hold, how each is cut, and what it is like."""

from collections import Counter
from collections.abc import Iterator
from math import log2

from analyzer_service.analysis.words.layout import LONGEST_ENTRY, Kind, Trait
from analyzer_service.analysis.words.model import cut_bits
from analyzer_service.analysis.words.numerals import NUMERALS, SYLLABLES
from analyzer_service.compounds.symbols import NEGATIVE_WORDS, NOUN, lexicalised
from analyzer_service.training.words.cutting import Cutter
from analyzer_service.training.words.jamo import split
from analyzer_service.training.words.labelling import Label
from analyzer_service.training.words.lexicon import Reading
from analyzer_service.training.words.spellings import Similarity, find_spellings
from analyzer_service.training.words.usage import Usage
from analyzer_service.training.words.verbs import Verbs
from analyzer_service.training.words.word_lists import WordLists

ATTESTED_FROM = 3
_LONGEST_NAME = 6
_NUMERALS = "".join(SYLLABLES)
_FREQUENT_UNIT = 1_000
_OWN_STATE_FROM = 1_500
# A noun begins or ends compounds if this share of the nouns that it stands beside make known ones with it.
_LEAST_SHARE_OF_KNOWN_PAIRS = 0.05
_FEWEST_PAIRS = 8


class Nouns:
    def __init__(
        self, lists: WordLists, usage: Usage, cutter: Cutter, verbs: Verbs, similarity: Similarity
    ) -> None:
        self._lists, self._usage, self._cutter, self._roots = lists, usage, cutter, verbs.listed_roots()
        self._stems, self._suffixes = verbs.stems_of_derived_words(), verbs.derivational_suffixes()
        self._basic = {word for word, _ in lists.basic_words("명사", "의존 명사")}
        self.counts = Counter(usage.nouns)  # in the corpus, also as a part
        for noun, count in usage.nouns.items():
            if len(parts := cutter.parts(noun)) > 1:
                for part in parts:
                    self.counts[part] += count
        self.in_names = Counter(part for name in lists.names for part in cutter.parts(name))
        self._in_lists = Counter(
            part for word in (*lists.parts, *lists.tagger_parts) for part in cutter.parts(word)
        )
        self.held = sorted(set(self._candidates()), key=lambda noun: (-self.counts[noun], noun))
        simple = (noun for noun in self.held if len(cutter.parts(noun)) == 1)
        self.terms = find_spellings(
            lists, cutter, {noun: self.counts[noun] + self.in_names[noun] for noun in simple}, similarity
        )
        # 어린아이 and 어린 아이 must meet, so a part that is a verb's form gets the verb's term.
        for form, stem in self._stems.items():
            is_modifier = split(form[-1])[2] == "ㄴ" and form not in self._basic
            if is_modifier and usage.not_nouns[form] > 5 * (usage.free[form] + 1) and self._is_part(form):
                self.terms[form] = stem
        self.held += sorted(self.terms.keys() - set(self.held))
        self._beginners, self._enders = self._compounding_nouns()

    def known_compounds(self) -> set[str]:
        spaced = (
            "".join(pair)
            for pair, count in self._usage.spaced.items()
            if count >= 5 and self._compound(*pair)
        )
        runs = (self._cutter.parts(run) for run, count in self._usage.runs.items() if count >= 3)
        solid = (
            "".join(parts)
            for parts in runs
            if len(parts) > 1 and self._compound(parts[0], parts[-1], solid=True)
        )
        return {
            word for word in (*self._lists.parts, *self._lists.tagger_parts, *solid, *spaced) if len(word) > 2
        }

    def reading(self, noun: str) -> Reading:
        lists, count, parts = self._lists, self.counts[noun], self._cutter.parts(noun)
        is_verbal = self._usage.verbal[noun] > 0.15 * self._usage.nouns[noun] or (
            noun in self._roots and not count
        )
        is_name = self._usage.share(noun, "NNP") > 0.5 or not (
            count or self._is_listed(noun) or noun in self._roots
        )
        tag = "syllable" if len(noun) == 1 else "verbal noun" if is_verbal else "name" if is_name else "noun"
        shape = (
            tag,
            min(len(noun), 5),
            len(parts) > 1,
            magnitude(count),
            min(magnitude(self.in_names[noun] + self._in_lists[noun]), 3),
            "basic"
            if noun in self._basic
            else "listed"
            if self._is_listed(noun)
            else "person"
            if noun in lists.people
            else "",
        )
        traits = Trait.KNOWN | Trait.ATTESTED * (
            count + self.in_names[noun] >= ATTESTED_FROM or noun in self._basic
        )
        traits |= Trait.BEGINS_COMPOUNDS * self._beginners.get(noun, noun not in lists.people)
        traits |= Trait.ENDS_COMPOUNDS * self._enders.get(noun, not is_name)
        if len(noun) == 1:
            traits |= Trait.PREFIX * (self._cutter.prefixes[noun] > 2 * self._cutter.suffixes[noun])
            traits |= Trait.INFLECTS * (noun in self._suffixes)
        return Reading(
            Kind.NOUN,
            tag,
            noun if len(noun) == 1 and count >= _OWN_STATE_FROM else f"{tag} {count >= ATTESTED_FROM}",
            shape,
            traits,
            lexicalised(NOUN, noun) if noun in NEGATIVE_WORDS and len(noun) > 1 else NOUN,
            term=self.terms.get(noun, ""),
            others=(*self._cutter.hidden_nouns(noun), *self._verb_behind(noun)),
            cuts=cut_bits(parts),
        )

    def typical_reading(self) -> Reading:
        """For a team's own nouns: that of the most frequent long name, without its own weights."""
        names = (self.reading(noun) for noun in self.held if len(noun) >= 4)
        reading = next(
            (each for each in names if each.tag == "name" and not each.cuts), self.reading(self.held[0])
        )
        traits = Trait.KNOWN | Trait.BEGINS_COMPOUNDS | Trait.ENDS_COMPOUNDS
        return reading._replace(traits=traits, term="", others=(), symbol=NOUN)

    def _verb_behind(self, noun: str) -> list[str]:
        """웃음 is made of 웃다, but 사기 (詐欺) not of 사다."""
        headwords = self._lists.basic.get(noun, ())
        is_native = all(not each.origin for each in headwords) if headwords else len(noun) > 2
        is_nominalised = noun[-1] == "기" or split(noun[-1])[2] in ("ㅁ", "ㄻ")
        return [self._stems[noun]] if noun in self._stems and is_native and is_nominalised else []

    def _is_part(self, word: str) -> bool:
        return bool(self.counts[word] or self.in_names[word] or self._in_lists[word])

    def _is_amount(self, word: str) -> bool:
        """A shop may be named 삼만원, but that is no reason to know it as a noun."""
        length, _ = NUMERALS[word[: len(word) - len(word.lstrip(_NUMERALS))]]
        is_counted = self._usage.labels[Label(word[length:], Kind.UNIT, "UNIT")] >= _FREQUENT_UNIT
        return length > 1 and (is_counted or length == len(word) > 2) and word not in self._basic

    def _is_listed(self, noun: str) -> bool:
        lists = self._lists
        return (
            noun in lists.simple or noun in lists.parts or noun in lists.tagger_nouns or noun in self._basic
        )

    def _candidates(self) -> Iterator[str]:
        """The lattice puts a rare long compound together from its parts, so only those are held."""
        lists, parts = self._lists, self._cutter.parts
        used = (noun for noun, count in self.counts.items() if count > 1)
        in_names = (
            noun
            for noun, count in self.in_names.items()
            if count > 1 or (noun in lists.names and len(noun) <= _LONGEST_NAME)
        )
        people = (
            name for name in lists.people if len(name) > 3 or name in self.counts or name in self.in_names
        )
        listed = (*lists.simple, *lists.parts, *lists.tagger_parts, *lists.tagger_nouns, *lists.tagger_names)
        short = (word for word in listed if len(word) <= 3 or len(parts(word)) == 1 or word in self.counts)
        for noun in (*used, *in_names, *people, *short, *self._in_lists, *self._basic, *self._roots):
            if len(noun) <= LONGEST_ENTRY and not (noun[0] in _NUMERALS and self._is_amount(noun)):
                yield noun
                yield from parts(noun)

    def _compounding_nouns(self) -> tuple[dict[str, bool], dict[str, bool]]:
        """반도체 begins compounds and 상기 does not; 관리 ends them and 포함 does not."""
        lists = self._lists
        pairs, known = (Counter[str](), Counter[str]()), (Counter[str](), Counter[str]())
        for first, second in self._usage.spaced:
            is_known = first + second in lists.parts or self._usage.runs[first + second] > 1
            if min(len(first), len(second)) > 1:
                for side, noun in enumerate((self._cutter.parts(first)[-1], self._cutter.parts(second)[-1])):
                    pairs[side][noun] += 1
                    known[side][noun] += is_known
        for parts in lists.parts.values():
            if len(parts[0]) > 1 < len(parts[-1]):
                known[0][parts[0]] += 1
                known[1][parts[-1]] += 1
        beginners, enders = (
            {
                noun: known[side][noun] >= _LEAST_SHARE_OF_KNOWN_PAIRS * count
                for noun, count in pairs[side].items()
                if count >= _FEWEST_PAIRS and len(noun) > 1
            }
            for side in (0, 1)
        )
        return beginners | dict.fromkeys(self._suffixes, False), enders

    def _compound(self, first: str, last: str, solid: bool = False) -> bool:
        is_long = solid or min(len(first), len(last)) > 1
        first, last = self._cutter.parts(first)[-1], self._cutter.parts(last)[-1]
        return is_long and self._beginners.get(first, True) and self._enders.get(last, True)


def magnitude(count: int) -> int:
    """The lowest has more than 0, because every word of the corpus was seen once and a new one was not."""
    return 0 if count < ATTESTED_FROM else min(int(log2(count) / 1.6), 7)
