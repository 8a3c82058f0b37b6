"""What people type instead of sentences, made up from the lexicon and the corpus's own words.

Queries and listings are headwords, strings of nouns, names, amounts and complaints. A corpus has few.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import accumulate
from random import Random

from analyzer_service.analysis.words.layout import Kind
from analyzer_service.compounds.symbols import NEGATIVE_WORDS
from analyzer_service.training.words.conjugation import Form
from analyzer_service.training.words.cutting import Cutter
from analyzer_service.training.words.jamo import split
from analyzer_service.training.words.labelling import Label
from analyzer_service.training.words.nouns import Nouns
from analyzer_service.training.words.usage import Usage
from analyzer_service.training.words.verbs import MAIN_TAGS
from analyzer_service.training.words.word_lists import WordLists

Word = tuple[Label, ...]
Query = tuple[Word, ...]

# How many of each to make for each word of the corpus.
_RARE_NOUNS, _LISTINGS, _AMOUNTS, _NEGATIONS = 0.06, 0.05, 0.003, 0.004
_REPEATS_OF_A_CONTESTED_HEADWORD = 8
_LISTINGS_WITH_A_RARE_WORD = 0.3
_COMMON = 20
_PLAIN_ENDING = Label("다", Kind.ENDING, "EF", "다")


class Queries:
    def __init__(
        self,
        words: Sequence[Word],
        counts: Sequence[int],
        lists: WordLists,
        usage: Usage,
        cutter: Cutter,
        nouns: Nouns,
        entries: Collection[Hashable],
    ) -> None:
        self._lists, self._usage, self._cutter, self._nouns = lists, usage, cutter, nouns
        self._random, self._size = Random(0), sum(counts)
        self._words: Counter[Word] = Counter()
        for word, count in zip(words, counts, strict=True):
            self._words[_without_signs(word)] += count
        del self._words[()]
        self._verbs = [key for key in entries if isinstance(key, Label) and key.form and key.tag in MAIN_TAGS]
        self._stems: Counter[tuple[str, str]] = Counter()
        for label, count in usage.labels.items():
            self._stems[label.word, label.tag] += count
        self._verbs.sort(key=lambda verb: self._stems[verb.word, verb.tag])
        self._headwords = self._find_headwords()

    def alone(self, word: Word) -> Word:
        """A word typed alone is a noun or a dictionary form, unless it is nearly always something else."""
        if any(label.kind is Kind.NUMERAL for label in word) and len(word) > 2:
            return word
        return self._headwords.get(_spelled(word), word)

    def among_nouns(self, word: Word) -> Word | None:
        """The word as a noun, if that is what it is between other nouns: 보고 in 중간 보고 자료."""
        if word and all(label.kind is Kind.NOUN for label in word):
            return word
        is_clause = len(word) > 1 and word[0].kind is Kind.VERB and word[-1].tag in ("EC", "EF")
        noun = self.alone(word) if is_clause else ()
        return noun if len(noun) == 1 and self._cutter.uses(noun[0].surface) >= _COMMON else None

    def made_up(self) -> Iterator[Query]:
        for spelling, word in self._headwords.items():
            is_contested = self._usage.not_nouns[spelling] > 0 and (len(word) == 1 or len(spelling) < 4)
            yield from [(word,)] * (_REPEATS_OF_A_CONTESTED_HEADWORD if is_contested else 1)
        for each in (
            self._rare_nouns,
            self._listings,
            self._conjugated,
            self._amounts,
            self._counts,
            self._negations,
        ):
            yield from each()

    def _find_headwords(self) -> dict[str, Word]:
        headwords: dict[str, Word] = {}
        uses = {noun: self._cutter.uses(noun) + self._nouns.in_names[noun] // 3 for noun in self._nouns.held}
        for noun, count in uses.items():
            preference = 50 if self._cutter.uses(noun) >= 5 else 2
            if count >= 3 and self._usage.not_nouns[noun] < preference * count:
                headwords[noun] = (_noun(noun),)
        for verb in self._verbs:
            if verb.form is Form.STEM and self._stems[verb.word, verb.tag] >= uses.get(
                verb.surface + "다", 0
            ):
                headwords[verb.surface + "다"] = verb, _PLAIN_ENDING
        return headwords

    def _rare_nouns(self) -> Iterator[Query]:
        """Listed nouns and names, alone or with particles; rare particles too, so that each is learned."""
        lists, tails = self._lists, defaultdict[str, Counter[Word]](Counter)
        for word, count in self._words.items():
            if (
                len(word) > 1
                and word[0].kind is Kind.NOUN
                and all(each.kind is Kind.PARTICLE for each in word[1:])
            ):
                tails[_final_class(word[0].surface)][word[1:]] += count
        choices = {
            final: (
                [(), *own],
                list(accumulate((count**0.3 * (count > 50) for count in own.values()), initial=1.0)),
            )
            for final, own in tails.items()
        }
        names = filter(self._is_well_cut, lists.names)
        nouns = [
            *names,
            *lists.parts,
            *sorted(lists.simple),
            *sorted(lists.tagger_names),
            *lists.tagger_parts,
        ]
        for noun in self._random.choices(nouns, k=int(_RARE_NOUNS * self._size)):
            if len(noun) > 2 and not self._usage.not_nouns[noun]:
                options, weights = choices.get(_final_class(noun), ([()], [1.0]))
                tail = (
                    self._random.choices(options, cum_weights=weights)[0]
                    if self._random.random() < 0.5
                    else ()
                )
                yield ((_noun(noun), *tail),)

    def _is_well_cut(self, name: str) -> bool:
        """A long part of a brand that nothing else has is mostly several words, and not always nouns."""
        counts, parts = self._nouns.counts, self._cutter.parts(name)
        is_sure = self._lists.names[name] == "place" or all(len(part) < 4 or counts[part] for part in parts)
        return is_sure and all(
            self._usage.not_nouns[part] <= 5 * counts[part] for part in parts if len(part) > 1
        )

    def _listings(self) -> Iterator[Query]:
        """Nouns in a row, joined or apart, and most often those that could be read as grammar: 제로, 보고."""
        plain = [word[0] for word in self._headwords.values() if len(word) == 1 and len(word[0].surface) > 1]
        particles = {label.surface for label in self._usage.labels if label.kind is Kind.PARTICLE}
        weights = []
        for noun in (label.surface for label in plain):
            is_contested = noun[-1] in particles or self._usage.not_nouns[noun] > 0
            uses = self._cutter.uses(noun) + 3 * self._nouns.in_names[noun]
            favour = 10 if uses >= _COMMON and self._usage.not_nouns[noun] >= _COMMON else 1 + is_contested
            weights.append(min(uses, 400) ** 0.75 * favour / len(self._cutter.parts(noun)) ** 2)
        totals = list(accumulate(weights))
        rare = [
            part
            for part in self._nouns.in_names
            if len(part) in (2, 3) and self._nouns.counts[part] < 3 and not self._usage.not_nouns[part]
        ]
        for _ in range(int(_LISTINGS * self._size)):
            nouns = self._random.choices(plain, cum_weights=totals, k=self._random.choice((2, 2, 3)))
            if rare and self._random.random() < _LISTINGS_WITH_A_RARE_WORD:
                nouns[self._random.randrange(len(nouns))] = _noun(self._random.choice(rare))
            yield (tuple(nouns),) if self._random.random() < 0.5 else tuple((noun,) for noun in nouns)

    def _conjugated(self) -> Iterator[Query]:
        """Each verb alone, with the endings of verbs that end as it does."""
        tails: defaultdict[Hashable, dict[Word, None]] = defaultdict(dict)
        for word, count in self._words.items():
            if count >= 10 and _is_one_verb(word):
                tails[word[0].tag, word[0].form, word[0].surface[-1]][word[1:]] = None
        # Of two verbs with one form, only the more frequent: 매웠다 is not of the rare 매우다.
        for verb in {(verb.surface, verb.form): verb for verb in self._verbs}.values():
            own = list(tails[verb.tag, verb.form, verb.surface[-1]])
            for tail in self._random.sample(own, min(len(own), 3 if self._stems[verb.word, verb.tag] else 1)):
                spelled = _spelled(word := (verb, *tail))
                is_taken = spelled in self._headwords or self._cutter.uses(spelled)
                if not is_taken and self._usage.not_nouns[spelled] <= 2 * self._words[word]:
                    yield (word,)

    def _amounts(self) -> Iterator[Query]:
        """Round numbers in Hangul, with a unit that such numbers take."""
        units = Counter[str]()
        for word, count in self._words.items():
            if len(word) > 2 and word[-2].kind is Kind.NUMERAL and word[-1].kind is Kind.UNIT:
                units[word[-1].surface] += count
        choose = self._random.choice
        for unit in (
            self._random.choices(list(units), list(units.values()), k=int(_AMOUNTS * self._size))
            if units
            else ()
        ):
            numeral = choose(["", *"이삼사오육칠팔구"]) + choose(
                ["십", "백", "천", "만", "십만", "백만", "천만", "억", "십억"]
            )
            labels = tuple(Label(syllable, Kind.NUMERAL, "NR") for syllable in numeral)
            if len(numeral) > 1:
                yield choose([((*labels, Label(unit, Kind.UNIT, "UNIT")),), (labels, (_noun(unit),))])

    def _counts(self) -> Iterator[Query]:
        """Digits and any unit, also one that is mostly a particle: 2과."""
        for unit, count in self._usage.labels.items():
            if unit.kind is Kind.UNIT and count >= 5:
                yield from (((Label(str(number)), unit),) for number in range(1, 13))

    def _negations(self) -> Iterator[Query]:
        """안 or 못 and a verb, with no space, as in complaints: 안열려요, 소리 안남."""
        labels = self._usage.labels
        adverbs = [
            each
            for each in labels
            if each.tag == "MAG" and each.surface in NEGATIVE_WORDS and len(each.surface) == 1
        ]
        verbs = [word for word, count in self._words.items() if count >= 3 and _is_one_verb(word)]
        nouns = [
            word
            for word, count in self._words.items()
            if count >= 20 and len(word) == 1 and word[0].kind is Kind.NOUN
        ]
        weights = [
            min(self._words[verb], 100) * (5 if verb[0].form is Form.M or verb[-1].tag == "ETN" else 1)
            for verb in verbs
        ]
        for verb in (
            self._random.choices(verbs, weights, k=int(_NEGATIONS * self._size)) if adverbs and nouns else ()
        ):
            word = (self._random.choice(adverbs), *verb)
            if _spelled(word) not in self._headwords:
                yield (self._random.choice(nouns), word)[self._random.randrange(2) :]


def last_word_forms(word: Word) -> tuple[Word, Word]:
    """How a word may end a query: without its punctuation, and also without its particles or 하다."""
    bare = stem = _without_signs(word) or word
    for size, label in enumerate(bare):
        if label.kind and label.kind >= Kind.VERBALISER:
            stem = bare[:size] if size and (bare[size - 1].kind or 0) <= Kind.NUMERAL else bare
            break
    # 2과 at the end of a query is a lesson, not "2 and".
    return stem if stem and stem[-1].surface[-1].isdigit() else bare, stem


def _noun(noun: str) -> Label:
    return Label(noun, Kind.NOUN)


def _spelled(word: Word) -> str:
    return "".join(label.surface for label in word)


def _is_one_verb(word: Word) -> bool:
    return word[0].tag in MAIN_TAGS and all(each.kind and each.kind >= Kind.PARTICLE for each in word[1:])


def _without_signs(word: Word) -> Word:
    while word and not word[-1].surface[-1].isalnum():
        word = word[:-1]
    return word


def _final_class(noun: str) -> str:
    """What the form of a particle depends on."""
    final = split(noun[-1])[2]
    return final if final in ("", "ㄹ") else "other"
