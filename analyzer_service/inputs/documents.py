"""Documents from JSON Lines, JSON, CSV, TSV or a folder."""

import logging
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.decoding import Source, read_text, source_name, system_text
from analyzer_service.inputs.records import JSON_SUFFIXES, TABLE_SUFFIXES, format_suffix, read_records
from analyzer_service.inputs.rows import ColumnNames, ErrorHandler, excerpt, stop
from analyzer_service.limits import MAX_TEXT_CHARACTERS

log = logging.getLogger(__name__)

_COLUMNS = {
    "id": ("docid", "docno", "document_id", "pmid", "문서번호", "번호", "아이디"),
    "title": ("제목",),
    "text": ("contents", "content", "body", "abstract", "본문", "내용"),
}
_TEXT_SUFFIXES = (".txt", ".text", ".md")
_RECORD_SUFFIXES = JSON_SUFFIXES + TABLE_SUFFIXES


@dataclass(frozen=True, slots=True)
class Document:
    id: str
    title: str
    text: str
    fields: dict[str, Any] = field(default_factory=dict)  # all the others, as the file has them
    path: Source | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)

    @property
    def full_text(self) -> str:
        """What is searched. The line break keeps a compound from reaching out of the title."""
        return f"{self.title}\n{self.text}" if self.title else self.text


class _DocumentColumns(ColumnNames):
    header_is_usual = True

    def missing(self, found: Collection[str]) -> list[str]:
        """A document may be a title alone."""
        return super().missing([*found, "text"] if "title" in found else found)


def read_documents(
    path: Source, *, require_text: bool = True, keep: Iterable[str] = (), on_error: ErrorHandler | None = None
) -> Iterator[Document]:
    """Streams documents, keeping only their ids in memory.

    A bad record raises `InputError`, or is passed to `on_error` and left out. For indices whose fields
    have other names: without `require_text` a record needs only an id, and a field named in `keep` stays
    in `fields` instead of standing in for the title or text, as `body` otherwise does.
    """
    on_error = on_error or stop
    names = _DocumentColumns(_COLUMNS, ["title"] if require_text else ["title", "text"], keep)
    is_folder = str(path) != "-" and Path(path).is_dir()
    documents = _in_folder(Path(path), names, on_error) if is_folder else _in_file(path, names, on_error)
    seen: dict[str, tuple[Source | None, int | None]] = {}
    for document in documents:
        if error := _fault(document, seen.get(document.id)):
            on_error(error)
        else:
            seen[document.id] = (document.path, document.line)
            yield document
    if not seen:
        raise InputError("there are no documents in it", source_name(path))


def corpus_file(folder: Path) -> Path | None:
    """The documents of a folder in the BEIR layout."""
    files = sorted(each for each in folder.iterdir() if each.name.lower().startswith("corpus."))
    return next((each for each in files if format_suffix(each) in _RECORD_SUFFIXES), None)


def _fault(document: Document, earlier: tuple[Source | None, int | None] | None) -> InputError | None:
    place = (document.path, document.line)
    if not document.id:
        return InputError("the id is empty", *place)
    if earlier:
        path, line = earlier
        first = (
            f"on line {line}" if path == document.path else f"in {path}" + (f", line {line}" if line else "")
        )
        return InputError(f"the id {excerpt(document.id)} is repeated; it was first used {first}", *place)
    if (length := len(document.full_text)) > MAX_TEXT_CHARACTERS:
        return LimitError(
            f"the document has {length:,} characters; the limit is {MAX_TEXT_CHARACTERS:,}", *place
        )
    return None


def _in_file(path: Source, names: ColumnNames, on_error: ErrorHandler) -> Iterator[Document]:
    name, wants_text = source_name(path), "text" in names.required
    for line, values, extra in read_records(path, names, on_error):
        if wants_text and "text" not in values:
            others = f"; its other fields are {excerpt(', '.join(extra))}" if extra else ""
            log.warning(
                "%s, line %d: the first document with a title but no field text%s", name, line, others
            )
            wants_text = False
        yield Document(values["id"], values.get("title", ""), values.get("text", ""), extra, name, line)


def _in_folder(folder: Path, names: ColumnNames, on_error: ErrorHandler) -> Iterator[Document]:
    if corpus := corpus_file(folder):
        yield from _in_file(corpus, names, on_error)
        return
    files = list(_visible_files(folder))
    texts = [each for each in files if format_suffix(each) in _TEXT_SUFFIXES]
    shards = [each for each in files if format_suffix(each) in _RECORD_SUFFIXES]
    # A README beside JSON files is no document, and neither is a list of files beside the texts.
    wanted = texts if len(texts) >= len(shards) else shards
    if skipped := sorted(set(files) - set(wanted)):
        first = excerpt(system_text(str(skipped[0].relative_to(folder))))
        log.warning("%s: skipped %d of its files for their type, such as %s", folder, len(skipped), first)
    for file in wanted:
        if wanted is shards:
            yield from _in_file(file, names, on_error)
            continue
        try:
            text = read_text(file, MAX_TEXT_CHARACTERS).strip()
        except InputError as error:
            on_error(error)
        else:
            name = system_text(file.relative_to(folder).as_posix())
            suffixes = 2 if name.lower().endswith(".gz") else 1
            yield Document(name.rsplit(".", suffixes)[0], "", text, {}, file)


def _visible_files(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir(), key=lambda each: system_text(each.name)):
        if entry.name.startswith(".") or entry.name == "__MACOSX":
            continue
        if not entry.is_dir():
            yield entry
        elif entry.is_symlink():
            log.warning("%s: skipped, because it is a link to a folder", entry)
        else:
            yield from _visible_files(entry)
