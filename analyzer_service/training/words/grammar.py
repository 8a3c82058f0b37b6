"""The lexicon's verbs, particles, endings and other words that are no nouns."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from analyzer_service.analysis.words.layout import FIRST_INITIAL, LONGEST_ENTRY, Kind, Trait
from analyzer_service.analysis.words.numerals import SYLLABLES
from analyzer_service.compounds.symbols import NOUN, UNIT, VERB, VERBALISER, lexicalised
from analyzer_service.training.words.conjugation import Form
from analyzer_service.training.words.cutting import NEGATIONS
from analyzer_service.training.words.jamo import INITIALS
from analyzer_service.training.words.labelling import Label
from analyzer_service.training.words.lexicon import Reading
from analyzer_service.training.words.nouns import ATTESTED_FROM, magnitude
from analyzer_service.training.words.usage import Usage
from analyzer_service.training.words.verbs import LIGHT_VERBS, MAIN_TAGS, Verbs
from analyzer_service.training.words.word_lists import WordLists

_OWN_STATE_FROM = 2_000
_RAREST_READING = 300  # of a syllable: one use in so many
_RAREST_TWIN = 15  # a verb that is rarer than this many times would mostly find the other
_INITIALS_AFTER = {Form.OPENED: "ㅇ", Form.DROPPED: "ㄴㅅ"}
_FEWEST_USES = {Kind.UNIT: 5, Kind.VERB: 2}
_FEWEST_USES_OF_GRAMMAR = 20
# Tags that differ by the sentence and not by the word are one entry.
_SAME_ENTRY = {"EF": "EC", "JKC": "JKS", "MAJ": "MAG"}
_SYMBOL_TAGS = {"VV": VERB, "VA": VERB, "XSV": VERBALISER, "XSA": VERBALISER}
_CLOSERS = {Form.EO: "EC", Form.PAST: "EP", Form.N: "ETM", Form.L: "ETM", Form.M: "ETN"}
_JOINS = {"JKG": Trait.JOINS_NOUNS, "JKS": Trait.JOINS_VERBAL_NOUNS, "JKO": Trait.JOINS_VERBAL_NOUNS}
_LISTED_WORDS = {"부사": "MAG", "대명사": "NP", "관형사": "MM"}


def entry_key(label: Label) -> Hashable:
    """Labels with one key are one entry."""
    if label.form:
        return label
    return label.surface, label.kind, _SAME_ENTRY.get(label.tag, label.tag)


def grammar_readings(lists: WordLists, usage: Usage, verbs: Verbs) -> Iterator[tuple[Label, Reading]]:
    """Without those that a short spelling next to never has: each costs time wherever it is met."""
    uses: Counter[Hashable] = Counter()
    spelled: Counter[str] = Counter()
    for label, count in usage.labels.items():
        uses[entry_key(label)] += count
        spelled[label.surface] += count
    common_verbs = {word[:-1] for word, _ in lists.basic_words("동사", "형용사")}
    for label, reading in (*_verb_readings(usage, verbs), *_other_readings(lists, usage, verbs)):
        count, is_verb = uses[entry_key(label)], label.tag in MAIN_TAGS
        is_common_verb = is_verb and label.word in common_verbs
        if len(label.surface) > 1 or label.kind in (Kind.NUMERAL, Kind.NEGATION, Kind.UNIT):
            yield label, reading
        elif is_verb and not (is_common_verb or count >= ATTESTED_FROM):
            continue
        elif _RAREST_READING * (10 if is_common_verb else 1) * (count + 0.1) >= spelled[label.surface]:
            yield label, reading


def _other_readings(lists: WordLists, usage: Usage, verbs: Verbs) -> Iterator[tuple[Label, Reading]]:
    counts: Counter[Hashable] = Counter()
    usual: dict[Hashable, Label] = {}
    for label, count in usage.labels.most_common():
        if label.kind not in (None, Kind.NOUN) and not label.form and len(label.surface) <= LONGEST_ENTRY:
            counts[entry_key(label)] += count
            usual.setdefault(entry_key(label), label)
    listed = [Label(syllable, Kind.NUMERAL, "NR") for syllable in sorted(SYLLABLES)]
    for part_of_speech, tag in _LISTED_WORDS.items():
        # 일반적 is listed as a determiner, but is a noun with its suffix wherever it stands.
        words = (word for word, _ in lists.basic_words(part_of_speech) if tag != "MM" or not usage.runs[word])
        listed += (Label(word, Kind.WORD, tag, word) for word in words if tag != "MM" or len(word) < 3)
    kept = {entry_key(label) for label in listed}
    for label in listed:
        usual.setdefault(entry_key(label), label)
    stems = verbs.stems_of_derived_words()
    for key, label in usual.items():
        assert label.kind is not None
        fewest = _FEWEST_USES_OF_GRAMMAR if label.tag == "IC" else _FEWEST_USES.get(label.kind, ATTESTED_FROM)
        if key in kept or counts[key] >= fewest:
            stem = stems.get(label.surface) if label.tag == "MM" else None
            yield label, _word_reading(label, counts[key])._replace(others=(stem,) if stem else ())
    for prefix in NEGATIONS:
        reading = Reading(Kind.NEGATION, "negation", "negation", ("negation",), Trait.ATTESTED, NOUN)
        yield Label(prefix, Kind.NEGATION), reading


def _word_reading(label: Label, count: int) -> Reading:
    assert label.kind is not None
    tag = f"{label.kind.name} {_SAME_ENTRY.get(label.tag, label.tag)}"
    traits = Trait.KNOWN | Trait.ATTESTED * (count >= ATTESTED_FROM) | _JOINS.get(label.tag, 0)
    is_word = label.kind is Kind.WORD
    return Reading(
        label.kind,
        tag,
        f"{tag} {label.surface}" if count >= _OWN_STATE_FROM else tag,
        (tag, min(len(label.surface), 4), magnitude(count)),
        traits | Trait.WEAK * is_word,
        UNIT if label.kind is Kind.UNIT else lexicalised(label.tag, label.word),
        term=label.word if is_word and label.word != label.surface else "",
        is_unfinished=is_word and label.word != label.surface,
    )


def _twins(verb: Label, uses: int, spelled_alike: list[tuple[str, Form, int]]) -> dict[str, None]:
    """Other verbs that this spelling may be, which only meaning tells apart: 걷다 and 걸다 in 걸었다."""
    twins: dict[str, None] = {}
    for stem, form, count in spelled_alike if verb.tag in MAIN_TAGS else ():
        if stem != verb.word and _RAREST_TWIN * count >= uses:
            if form is verb.form or (form is Form.STEM and verb.form in _INITIALS_AFTER):
                twins[stem] = None
            elif verb.form is Form.STEM:
                initials = (
                    chr(FIRST_INITIAL + INITIALS.index(each)) for each in _INITIALS_AFTER.get(form, "")
                )
                twins |= dict.fromkeys(initial + stem for initial in initials)
    return twins


def _verb_readings(usage: Usage, verbs: Verbs) -> Iterator[tuple[Label, Reading]]:
    stems: Counter[tuple[str, str, Kind]] = Counter()
    seen = defaultdict(set)
    for label, count in usage.labels.items():
        if label.form and label.kind:
            stems[label.word, label.tag, label.kind] += count
            if count >= _FEWEST_USES_OF_GRAMMAR:  # a contraction that no pattern gives: 놔 of 놓다
                seen[label.word, label.tag].add((label.surface, label.form))
    kept = {(stem, tag, Kind.VERB) for stem, tag in verbs.listed_stems()}
    for (stem, tag, kind), count in stems.items():
        is_slip = tag in MAIN_TAGS and 30 * count < sum(stems[stem, each, kind] for each in MAIN_TAGS)
        if (
            count >= (_FEWEST_USES[Kind.VERB] if tag in MAIN_TAGS else _FEWEST_USES_OF_GRAMMAR)
            and not is_slip
        ):
            kept.add((stem, tag, kind))
    spelled_alike = defaultdict(list)
    for stem, tag, kind in sorted(kept):
        if tag in MAIN_TAGS and stem not in LIGHT_VERBS and stems[stem, tag, kind] >= _FEWEST_USES_OF_GRAMMAR:
            for surface, form in sorted(verbs.forms(stem)):
                spelled_alike[surface].append((stem, form, stems[stem, tag, kind]))
    for stem, tag, kind in sorted(kept, key=lambda key: (-stems[key], key)):
        others = tuple(verbs.inner_words(stem)) if tag in MAIN_TAGS else ()
        for surface, form in sorted(verbs.forms(stem) | seen[stem, tag]) if len(stem) < LONGEST_ENTRY else ():
            label, form_tag = Label(surface, kind, tag, stem, form), f"{tag} {form.value}"
            count = usage.labels[label]
            is_weak = kind is Kind.VERB and (tag not in MAIN_TAGS or stem in LIGHT_VERBS)
            reading = Reading(
                kind,
                form_tag,
                f"{form_tag} {stem}" if count >= 2 * _OWN_STATE_FROM else form_tag,
                (tag, min(len(surface), 4), magnitude(stems[stem, tag, kind]), min(magnitude(count), 2)),
                Trait.KNOWN | Trait.ATTESTED * (count >= ATTESTED_FROM) | Trait.WEAK * is_weak,
                lexicalised(_SYMBOL_TAGS.get(tag, tag), stem),
                term=stem,
                others=(*others, *_twins(label, stems[stem, tag, kind], spelled_alike[surface])),
                closer=lexicalised(_CLOSERS[form], form.value) if form in _CLOSERS else "",
                is_unfinished=form in _CLOSERS or form is Form.B,
            )
            yield label, reading
