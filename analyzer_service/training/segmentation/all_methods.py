"""Learns every segmentation method into one folder."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from analyzer_service.errors import InputError
from analyzer_service.segmentation import bigrams, reverse, spacer, splitter
from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.segmentation.storage import SPACER_FILE, SPLITTER_FILE, Array, load_arrays, save_arrays
from analyzer_service.training.segmentation import adaptation
from analyzer_service.training.segmentation.bigram_counts import learn_bigrams
from analyzer_service.training.segmentation.corpus import Corpus
from analyzer_service.training.segmentation.evidence import build_lexicon, count_nouns
from analyzer_service.training.segmentation.spacer_weights import learn_spacer
from analyzer_service.training.segmentation.splitter.fitting import learn_splitter
from analyzer_service.training.segmentation.unit_nouns import learn_unit_nouns


def train(
    lines: Callable[[], Iterable[str]], compounds: Sequence[tuple[str, ...]], out: Path, base: Path | None
) -> None:
    """`base` is such a folder to build on, or None to start from nothing."""

    def inherited(name: str) -> dict[str, Array] | None:
        return load_arrays(base / name) if base else None

    compounds = [
        parts
        for parts in dict.fromkeys(compounds)
        if len(parts) > 1 and all(map(HANGUL_RUN.fullmatch, parts))
    ]
    corpus = Corpus(lines())
    if not base and not (compounds and len(corpus.words) > 1):
        raise InputError(
            "a segmenter that builds on no other model needs text, and compounds with their parts"
        )
    nouns = count_nouns(corpus)
    words, evidence = build_lexicon(nouns, compounds)
    files = {reverse.FILE_NAME: learn_unit_nouns(words, evidence, inherited(reverse.FILE_NAME))}
    for name, text in (
        (bigrams.COMPOUND_FILE_NAME, Corpus(map(" ".join, compounds))),
        (bigrams.SENTENCE_FILE_NAME, corpus),
    ):
        files[name] = learn_bigrams(text, inherited(name))
    if base:
        old_splitter, old_spacer = (
            load_arrays(base / SPLITTER_FILE),
            load_arrays(base / SPACER_FILE),
        )
        own = adaptation.new_words(nouns, splitter.Splitter(old_splitter), spacer.Spacer(old_spacer))
        files[SPLITTER_FILE] = adaptation.adapt_splitter(old_splitter, nouns, own, compounds)
        files[SPACER_FILE] = adaptation.adapt_spacer(old_spacer, own)
    else:
        files[SPLITTER_FILE] = learn_splitter(words, evidence, compounds)
        files[SPACER_FILE] = learn_spacer(corpus)

    out.mkdir(parents=True, exist_ok=True)
    for name, tables in files.items():
        save_arrays(out / name, **tables)
