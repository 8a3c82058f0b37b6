"""Every method of `bokhap segment` and `bokhap space`, beside Nori, mecab-ko and Kiwi.

    python -m benchmarks.segmentation --data DIR [--only compounds|spellings|spacing|own-text]

DIR holds compounds/, spacing/ and retrieval/. None of the files measured here was trained on.
"""

import argparse
import random
import re
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate, islice, pairwise
from pathlib import Path
from typing import Any

from analyzer_service import Analyzer
from analyzer_service.analysis.normalising import normalise
from analyzer_service.analysis.streams import Role
from analyzer_service.inputs.decoding import read_lines
from analyzer_service.inputs.documents import read_documents
from analyzer_service.model.folder import SEGMENTATION, open_model
from analyzer_service.segmentation.hangul import HANGUL_RUN
from analyzer_service.segmentation.methods import (
    SegmentMethod,
    SpaceMethod,
    load_segment_method,
    load_space_method,
)
from analyzer_service.segmentation.splitter import load_splitter
from analyzer_service.training.segmentation.all_methods import train
from benchmarks import nori
from benchmarks import segmentation_peers as peers
from benchmarks.data import add_data_option
from benchmarks.report import markdown_table

Batch = Callable[[Sequence[str]], list[Any]]

_BIOGRAPHY = re.compile(r"[^.]{0,120}\d+년 \d+월 \d+일 ?[~-]")
_OWN_TEXT_DOCUMENTS = 1500


class Data:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.compounds: dict[str, list[list[str]]] = defaultdict(list)
        for _, line in read_lines(folder / "compounds/dev.tsv"):
            surface, *parts = line.split()
            self.compounds[surface].append(parts)
        self.sentences = [line for _, line in read_lines(folder / "spacing/dev.txt")]
        self.training = [tuple(line.split()[1:]) for _, line in read_lines(folder / "compounds/train.tsv.gz")]

    def simple_nouns(self) -> list[str]:
        """The distinct parts of three or more syllables, which the dictionary's standard leaves whole."""
        return sorted(
            {part for ways in self.compounds.values() for way in ways for part in way if len(part) > 2}
        )

    def names(self) -> list[str]:
        """The words in the titles of Wikipedia articles that begin with a date of birth."""
        articles = read_documents(self.folder / "retrieval/miracl-lead/corpus.jsonl.gz")
        words = {word for each in articles if _BIOGRAPHY.match(each.text) for word in each.title.split()}
        return sorted(word for word in words if len(word) > 2 and HANGUL_RUN.fullmatch(word))

    def exact(self, results: Iterable[list[str]]) -> str:
        return percent(parts in ways for parts, ways in zip(results, self.compounds.values(), strict=True))


def percent(outcomes: Iterable[bool]) -> str:
    outcomes = list(outcomes)
    return f"{100 * sum(outcomes) / len(outcomes):.2f}"


def each(function: Callable[[str], object]) -> Batch:
    return lambda texts: list(map(function, texts))


def timed(batch: Batch, texts: Sequence[str]) -> tuple[list[Any], float]:
    batch(texts[:10])
    start = time.process_time()
    return batch(texts), time.process_time() - start


def word_spans(line: str) -> set[tuple[int, int]]:
    return set(pairwise(accumulate(map(len, line.split()), initial=0)))


def restored(sentences: Sequence[str], results: Sequence[str]) -> str:
    """The share of the writer's words that come out with both their ends and no space inside."""
    found = map(word_spans, results)
    return percent(
        span in spans for line, spans in zip(sentences, found, strict=True) for span in word_spans(line)
    )


def without_spaces(sentences: Sequence[str]) -> list[str]:
    return ["".join(sentence.split()) for sentence in sentences]


def show(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"{caption}\n\n{markdown_table(header, rows)}\n", flush=True)


def compounds(data: Data, model: Path) -> None:
    frequency = load_splitter(model).frequency
    simple = data.simple_nouns()
    whole = {
        "simple nouns": simple,
        "unknown nouns": [noun for noun in simple if not frequency(noun)],
        "unknown names": [name for name in data.names() if not frequency(name)],
    }
    methods = {f"`{method}`": each(load_segment_method(method, model)) for method in SegmentMethod}
    methods |= {"Nori": peers.nori_parts, "mecab-ko": each(peers.mecab_parts), "Kiwi": each(peers.kiwi_parts)}
    runs = {name: timed(batch, list(data.compounds)) for name, batch in methods.items()}
    show(
        f"Compounds exactly right, of {len(data.compounds):,}; then words split that should stay whole (%).",
        [
            "method",
            "compounds",
            *(f"{len(words):,} {kind}" for kind, words in whole.items()),
            "CPU ÷ mecab-ko's",
        ],
        (
            [
                name,
                data.exact(results),
                *(percent(len(parts) > 1 for parts in methods[name](words)) for words in whole.values()),
                ""
                if name == "Nori"
                else f"{seconds / runs['mecab-ko'][1]:.1f}",  # Nori runs in another process
            ]
            for name, (results, seconds) in runs.items()
        ),
    )


def spellings(data: Data, model: Path) -> None:
    analyzer = Analyzer()
    spaced = [" ".join(parts) for ways in data.compounds.values() for parts in ways]
    analyzers = {
        "bokhap `Analyzer`": each(
            lambda text: analyzer.analyze(text).components.without(Role.ALTERNATIVE).terms
        ),
        "Nori": nori.terms,
        "mecab-ko": each(peers.mecab_terms),
        "Kiwi": each(peers.kiwi_terms),
    }
    show(
        f"Joined and spaced spelling give the same components, of {len(spaced):,} (%).",
        ["analyzer", "same components"],
        (
            [name, percent(a == b for a, b in zip(terms(without_spaces(spaced)), terms(spaced), strict=True))]
            for name, terms in analyzers.items()
        ),
    )


def spacing(data: Data, model: Path) -> None:
    methods = {f"`{method}`": each(load_space_method(method, model)) for method in SpaceMethod}
    methods |= {
        "Nori": peers.nori_spaced,
        "mecab-ko": each(peers.mecab_spaced),
        "Kiwi": each(peers.kiwi_spaced),
    }
    runs = {name: timed(batch, without_spaces(data.sentences)) for name, batch in methods.items()}
    # The copy lacks the foreign words in brackets, so sentences with brackets or Latin letters are left out.
    articles = collection_lines(data, "miracl-lead", 1000)
    prose = [s for text in articles for s in re.findall(r"\S.*?다\.", text) if not re.search("[a-z()]", s)][
        ::3
    ]
    show(
        f"Words restored in {len(data.sentences):,} sentences and {len(prose):,} of Wikipedia (%).",
        ["method", "dev.txt", "dev.txt as written", "Wikipedia", "CPU ÷ Kiwi's"],
        (
            [
                name,
                restored(data.sentences, results),
                restored(data.sentences, methods[name](data.sentences)),
                restored(prose, methods[name](without_spaces(prose))),
                "" if name == "Nori" else f"{seconds / runs['Kiwi'][1]:.2f}",
            ]
            for name, (results, seconds) in runs.items()
        ),
    )


def collection_lines(data: Data, name: str, count: int) -> list[str]:
    documents = islice(read_documents(data.folder / "retrieval" / name / "corpus.jsonl.gz"), count)
    return [" ".join(normalise(document.text).split()) for document in documents]


def own_text(data: Data, model: Path) -> None:
    """Trains on top of the shipped model, as a team would, on nine tenths of a collection."""
    careless = random.Random(0)
    short_list = data.training[::1000]
    rows = []
    for name, dropped, listed in (
        ("case-names", 0, []),
        ("case-names", 0, short_list),
        ("kmqa", 0, []),
        ("kmqa", 0.5, []),
        ("miracl-lead", 0, []),
    ):
        lines = collection_lines(data, name, _OWN_TEXT_DOCUMENTS)
        held_out = lines[::10]
        taught = [
            "".join(c for c in line if c != " " or careless.random() >= dropped)
            for number, line in enumerate(lines)
            if number % 10
        ]
        with tempfile.TemporaryDirectory() as folder:
            train(partial(iter, taught), listed, Path(folder), model)
            figures = zip(*(figures_of(data, path, held_out) for path in (model, Path(folder))), strict=True)
        label = name + (f", {dropped:.0%} of spaces dropped" if dropped else "")
        rows.append([label, len(listed), *map(" → ".join, figures)])
    show(
        "The default methods before and after training on a team's own text (%).",
        ["text", "listed compounds", "compounds", "simple nouns split", "dev.txt", "own held-out text"],
        rows,
    )


def figures_of(data: Data, model: Path, own: list[str]) -> list[str]:
    split = load_splitter(model).split
    space = each(load_space_method(SpaceMethod.DEFAULT, model))
    return [
        data.exact(map(split, data.compounds)),
        percent(len(split(noun)) > 1 for noun in data.simple_nouns()),
        *(restored(lines, space(without_spaces(lines))) for lines in (data.sentences, own)),
    ]


TABLES = {"compounds": compounds, "spellings": spellings, "spacing": spacing, "own-text": own_text}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_data_option(parser)
    parser.add_argument("--only", choices=TABLES, action="append")
    arguments = parser.parse_args()
    data, model = Data(arguments.data), open_model().path / SEGMENTATION
    for name in arguments.only or TABLES:
        TABLES[name](data, model)


if __name__ == "__main__":
    main()
