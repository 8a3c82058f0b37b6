"""A test collection: documents, queries and judgements that fit together."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count
from pathlib import Path

from analyzer_service.errors import InputError
from analyzer_service.evaluation.ids import respelled, respellings
from analyzer_service.evaluation.topics import read_topics
from analyzer_service.evaluation.trec import Qrels, read_qrels, trec_id
from analyzer_service.inputs.decoding import system_text
from analyzer_service.inputs.documents import ColumnOptions, Document, read_documents
from analyzer_service.inputs.rows import excerpt

log = logging.getLogger(__name__)

_DOCUMENT_NAMES = ("corpus", "documents", "docs", "collection")
_TOPIC_NAMES = ("queries", "topics")


@dataclass(frozen=True)
class Collection:
    name: str
    documents: Callable[[], Iterator[Document]]  # reads them anew, so that they need not fit in memory
    ids: frozenset[str]  # of the documents
    topics: dict[str, str]  # only the judged ones
    qrels: Qrels
    own_ids: frozenset[str]  # the queries whose results leave out the document with the same id
    sources: Sequence[Path]  # the files and folders that it is read from

    @property
    def size(self) -> int:
        return len(self.ids)


def open_collection(
    folder: Path | None,
    *,
    documents: Path | Sequence[Path] | None = None,
    topics: Path | None = None,
    qrels: Path | None = None,
    split: str | None = None,
    topic_field: str = "title",
    columns: ColumnOptions | None = None,
    drop_own_id: bool | None = None,
    watch: Callable[[Iterable[Document]], Iterable[Document]] = iter,
) -> Collection:
    """Reads and checks a BEIR folder, or one with TREC files. A file that is given replaces the folder's.

    `drop_own_id` is BEIR's rule, and applies by default where the queries are named as BEIR names them.
    """
    if folder and not folder.is_dir():
        cause = "a collection is a folder; give single files with --docs, --topics and --qrels"
        raise InputError(cause if folder.exists() else "no such folder", folder)
    documents = documents or _find(folder, _DOCUMENT_NAMES, "--docs")
    paths = [documents] if isinstance(documents, Path) else documents
    topics = topics or _find(folder, _TOPIC_NAMES, "--topics")
    qrels = qrels or _find_qrels(folder, split)
    texts, grades = read_topics(topics, topic_field), read_qrels(qrels)
    texts = respelled(texts, respellings(texts, grades, topics, qrels))
    judged = {query: text for query, text in texts.items() if query in grades}
    if not judged:
        raise InputError(_no_overlap("query", grades, texts, topics), qrels)
    if unknown := [query for query in grades if query not in texts]:
        log.warning("%s: judged queries that %s lacks are left out: %s", qrels, topics, _some(unknown))
    if empty := [query for query, text in judged.items() if not text]:
        log.warning("%s: queries without text score 0: %s", topics, _some(empty))
    grades = {query: grades[query] for query in judged}
    read: Callable[[], Iterator[Document]] = partial(read_documents, paths, columns)
    if not all(path.is_file() or path.is_dir() for path in paths):  # a pipe can be read only once
        read = list(watch(read())).__iter__
    ids = dict.fromkeys(trec_id(document.id) for document in watch(read()))
    corpus = ", ".join(map(str, paths))
    spellings = respellings(chain(*grades.values()), ids, qrels, corpus)
    grades = {query: respelled(each, spellings) for query, each in grades.items()}
    _check_relevant(grades, ids, qrels, corpus)
    if drop_own_id is None:
        drop_own_id = topics.name.lower().startswith("queries.")
    # Where the two are merely numbered alike, the document may well be the answer.
    own = [query for query in judged if drop_own_id and query in ids and not grades[query].get(query)]
    if own:
        advice = "as in BEIR; --keep-own-id keeps it"
        log.warning("%s: a hit with the query's own id is dropped, %s: %s", topics, advice, _some(own))
    name = _own_name(folder) if folder else _own_name(paths[0]).partition(".")[0]
    sources = [*paths, topics, qrels]
    return Collection(name or "collection", read, frozenset(ids), judged, grades, frozenset(own), sources)


def with_distinct_names(collections: Iterable[Collection], reserved: Iterable[str] = ()) -> list[Collection]:
    """A name that is taken gets a number, so that no run file overwrites another."""
    taken = set(reserved)
    renamed = []
    for collection in collections:
        numbered = (f"{collection.name}-{number}" for number in count(2))
        name = next(each for each in chain([collection.name], numbered) if each not in taken)
        taken.add(name)
        renamed.append(replace(collection, name=name))
    return renamed


def _own_name(path: Path) -> str:
    """The name that `.` and `..` stand for, but a link's own and not its target's."""
    return system_text((path.resolve() if path.name in ("", "..") else path).name)


def _find(folder: Path | None, names: Iterable[str], option: str) -> Path:
    if folder is None:
        raise InputError(f"give a collection's folder, or --docs, --topics and --qrels; {option} is missing")
    entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    for name in names:
        found = [entry for entry in entries if name in entry.name.lower().split(".")]
        # `gunzip --keep` leaves both forms of one file.
        found = [entry for entry in found if entry.suffix != ".gz" or entry.with_suffix("") not in found]
        if len(found) > 1:
            raise InputError(
                f"both {found[0].name} and {found[1].name} are there; choose one with {option}", folder
            )
        if found:
            return found[0]
    listed = ", ".join(entry.name for entry in entries[:10]) or "nothing"
    raise InputError(
        f"no file is named {' or '.join(names)}.*; it holds {listed}. Name one with {option}", folder
    )


def _find_qrels(folder: Path | None, split: str | None) -> Path:
    found = _find(folder, ["qrels"], "--qrels")
    if not found.is_dir():
        if split:
            raise InputError("--split needs a folder qrels with a file for each split", folder)
        return found
    splits = [entry for entry in found.iterdir() if not entry.name.startswith(".")]
    if split is None and len(splits) == 1:
        return splits[0]
    return _find(found, [(split or "test").lower()], "--split")


def _check_relevant(grades: Qrels, ids: Iterable[str], qrels: Path, documents: str) -> None:
    relevant = {document for judged in grades.values() for document, grade in judged.items() if grade > 0}
    if not relevant:
        raise InputError("no document is relevant to any query", qrels)
    absent = relevant.difference(ids)
    if absent == relevant:
        raise InputError(_no_overlap("document", sorted(relevant), ids, documents), qrels)
    if absent:
        log.warning(
            "%s: relevant documents that %s lacks count as missed: %s",
            qrels,
            documents,
            _some(sorted(absent)),
        )


def _no_overlap(kind: str, judged: Iterable[str], known: Iterable[str], path: Path | str) -> str:
    here, there = excerpt(next(iter(judged))), excerpt(next(iter(known)))
    return f"none of its {kind} ids, such as {here}, is in {path}, whose ids are like {there}"


def _some(ids: list[str]) -> str:
    return excerpt(ids[0]) + (f" and {len(ids) - 1:,} more" if len(ids) > 1 else "")
