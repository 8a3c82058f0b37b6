"""TREC's files of judgements and of results."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from urllib.parse import quote

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, source_name, split_lines
from analyzer_service.inputs.layout import Line
from analyzer_service.inputs.records import read_records
from analyzer_service.inputs.rows import ColumnNames, Row, excerpt, warn_of_title
from analyzer_service.inputs.tables import table_rows

Qrels = dict[str, dict[str, int]]
Run = dict[str, dict[str, float]]

MAX_GRADE = 1000

_IDS = {
    "query-id": ("qid", "query", "topic", "topic-id"),
    "iteration": ("iter", "q0"),
    "corpus-id": ("doc-id", "docno", "document-id", "document", "doc", "pid"),
}
_QRELS = ColumnNames({**_IDS, "score": ("relevance", "rel", "label", "grade")}, ["iteration"])
_RUN = ColumnNames(
    {**_IDS, "rank": (), "score": (), "tag": ("run", "run-id")}, ["iteration", "tag"], allows_more=True
)
_CLOSING_COMMENT = re.compile(r"(?<=\d)[ \t]+#(?:\s.*)?$")
_UNWRITABLE = re.compile(r"[\s\x00-\x1f\x7f\ud800-\udfff]")


def trec_id(name: str) -> str:
    """An id as a TREC file can hold it: `a b` becomes `a%20b`. Evaluation knows ids in this form only."""
    return _UNWRITABLE.sub(lambda found: quote(found[0], errors="surrogatepass"), name)


def read_qrels(path: Source) -> Qrels:
    """Grades by query and document. A negative grade counts as 0, not relevant."""
    qrels: Qrels = {}
    for line, query, document, grade in _entries(path, _QRELS):
        if not grade.is_integer() or grade > MAX_GRADE:
            raise InputError(
                f"the grade {grade:g} is not a whole number up to {MAX_GRADE}", source_name(path), line
            )
        grade = max(int(grade), 0)
        if (earlier := qrels.setdefault(query, {}).setdefault(document, grade)) != grade:
            cause = f"{excerpt(document)} already has the grade {earlier} for query {excerpt(query)}"
            raise InputError(cause, source_name(path), line)
    if not qrels:
        raise InputError("there are no judgements in it", source_name(path))
    return qrels


def read_run(path: Source) -> Run:
    run: Run = {}
    for line, query, document, score in _entries(path, _RUN):
        ranked = run.setdefault(query, {})
        if document in ranked:
            raise InputError(
                f"{excerpt(document)} is repeated for query {excerpt(query)}", source_name(path), line
            )
        ranked[document] = score
    if not run:
        raise InputError("there are no results in it", source_name(path))
    return run


def write_run(path: Path, run: Mapping[str, Mapping[str, float]], tag: str) -> None:
    """Scores are written in full, so that other tools compute the same measures from the file."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for query, ranked in run.items():
            for rank, (document, score) in enumerate(ranked.items(), 1):
                file.write(f"{query} Q0 {document} {rank} {score!r} {tag}\n")


def _without_comments(lines: Iterator[Line], names: ColumnNames) -> Iterator[Line]:
    for number, text in lines:
        if "#" not in text:
            yield number, text
        elif not text.lstrip().startswith("#"):
            yield number, _CLOSING_COMMENT.sub("", text)
        elif number == 1 and text[1:2].isalpha() and names.are_in(re.split(r"[\s,;]", text)):
            yield number, text  # a header, as in `#qid docid rel`


def _entries(path: Source, names: ColumnNames) -> Iterator[tuple[int, str, str, float]]:
    def read_text(_: str, blocks: Iterator[str]) -> Iterator[Row]:
        return table_rows(_without_comments(split_lines(blocks, path), names), path, names, whitespace=True)

    for index, (line, values, _) in enumerate(read_records(path, names, read_text)):
        try:
            score = float(values["score"])
        except ValueError:
            # A title may have a word for each column, but its second one is no `0`, `Q0` or `d7`.
            if index == 0 and not re.search(r"\d", values.get("iteration", values["corpus-id"])):
                warn_of_title(path, line, " ".join(values.values()))
                continue
            score = math.nan
        if not math.isfinite(score):
            raise InputError(f"the score {excerpt(values['score'])} is not a number", source_name(path), line)
        query, document = values["query-id"], values["corpus-id"]
        if not query or not document:
            raise InputError("an id is empty", source_name(path), line)
        yield line, trec_id(query), trec_id(document), score
