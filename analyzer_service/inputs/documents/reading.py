"""From the records of files to documents with ids of their own."""

import logging
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.cells import strings_in, text_size
from analyzer_service.inputs.decoding import Source, read_text, source_name, system_text
from analyzer_service.inputs.documents.choice import Choice, Chooser, ColumnOptions
from analyzer_service.inputs.documents.document import Document
from analyzer_service.inputs.documents.folders import DocumentFile, document_files
from analyzer_service.inputs.formats.detection import read_entries
from analyzer_service.inputs.formats.record import Entry, Record
from analyzer_service.inputs.lookahead import look_ahead
from analyzer_service.inputs.rows import ErrorHandler, cell_text, excerpt, lacking, stop
from analyzer_service.limits import MAX_TEXT_CHARACTERS

log = logging.getLogger(__name__)

# The columns are chosen on up to 1,000 records, and on fewer if they are long.
_SAMPLE_SIZE = 300_000
_LEAST_RECORD_SIZE = 300
# An engine would take a field of such a name for the part itself.
_RESERVED_FIELDS = ("_id", "title", "text")


def read_documents(
    paths: Source | Sequence[Source],
    columns: ColumnOptions | None = None,
    *,
    require_text: bool = True,
    keep: Iterable[str] = (),
    on_error: ErrorHandler | None = None,
    among_others: bool = False,
    allow_repeats: bool = False,
) -> Iterator[Document]:
    """Streams documents, keeping only their ids in memory.

    A bad record raises `InputError`, or is passed to `on_error` and left out. For indices whose fields
    have other names: without `require_text` no text is looked for, and a field named in `keep` stays
    in `fields` instead of standing in for the title or text, as `body` otherwise does.

    A row's number is unique only in its file, so it follows the file's name (`faq.csv:3`) where there are
    several files, or where the documents will be `among_others`.
    """
    on_error = on_error or stop
    chooser = Chooser(columns or ColumnOptions(), require_text, keep)
    paths = [paths] if isinstance(paths, str | Path) else list(dict.fromkeys(paths))
    files = _with_distinct_names([file for path in paths for file in document_files(path)])
    seen: dict[str, tuple[Source | None, int | None]] = {}
    for file in files:
        prefix = f"{file.name}:" if len(files) > 1 or (among_others and str(file.path) != "-") else ""
        each = None
        for each in [_whole_text(file)] if file.is_one_text else _in_file(file, chooser, prefix, seen):
            if isinstance(each, InputError):
                on_error(each)
            elif error := _fault(each, None if allow_repeats else seen.get(each.id)):
                on_error(error)
            else:
                seen[each.id] = (each.path, each.line)
                yield each
        if each is None and len(files) > 1:
            log.warning("%s: there are no documents in it", source_name(file.path))
    if not seen:
        raise InputError("there are no documents in it", source_name(paths[0]))


def _with_distinct_names(files: list[DocumentFile]) -> list[DocumentFile]:
    """Files of one name in different folders go by their paths."""
    names = Counter(file.name for file in files)
    return [
        file if names[file.name] == 1 else file._replace(name=system_text(Path(file.path).as_posix()))
        for file in files
    ]


def _fault(document: Document, earlier: tuple[Source | None, int | None] | None) -> InputError | None:
    place = (document.path, document.line)
    if not document.id:
        return InputError("the id is empty", *place)
    if earlier:
        path, line = earlier
        first = (
            f"on line {line}" if path == document.path else f"in {path}" + (f", line {line}" if line else "")
        )
        advice = ". --id-column '' numbers the rows instead" if document.line else ""
        return InputError(
            f"the id {excerpt(document.id)} is repeated; it was first used {first}{advice}", *place
        )
    if (length := len(document.full_text)) > MAX_TEXT_CHARACTERS:
        return LimitError(
            f"the document has {length:,} characters; the limit is {MAX_TEXT_CHARACTERS:,}", *place
        )
    return None


def _whole_text(file: DocumentFile) -> Document | InputError:
    try:
        text = read_text(file.path, MAX_TEXT_CHARACTERS).strip()
    except InputError as error:
        return error
    suffixes = 2 if file.name.lower().endswith(".gz") else 1
    return Document(file.name.rsplit(".", suffixes)[0], "", text, {}, file.path)


def _in_file(
    file: DocumentFile, chooser: Chooser, prefix: str, taken: Container[str]
) -> Iterator[Document | InputError]:
    head, entries = look_ahead(read_entries(file.path, chooser.recognize), _size, _SAMPLE_SIZE)
    is_whole = sum(map(_size, head)) < _SAMPLE_SIZE
    sample = [each for each in head if isinstance(each, Record)]
    builder = None
    for number, entry in enumerate(entries, 1):
        if isinstance(entry, InputError):
            yield entry
            continue
        if not builder:
            choice = chooser.choose(sample or [entry], source_name(file.path), is_whole)
            builder = _Builder(chooser, choice, prefix, taken)
        try:
            yield builder.document(entry, number)
        except InputError as error:
            yield InputError(error.cause, entry.place, entry.line)


def _size(entry: Entry) -> int:
    return max(_LEAST_RECORD_SIZE, text_size(entry.fields) if isinstance(entry, Record) else 0)


class _Builder:
    """Makes documents of one file's records."""

    def __init__(self, chooser: Chooser, choice: Choice, prefix: str, taken: Container[str]) -> None:
        self._chooser, self._choice, self._prefix, self._taken = chooser, choice, prefix, taken
        self._chosen = set(chain(*choice.columns.values()))
        self._warnings: set[str] = set()

    def document(self, record: Record, number: int) -> Document:
        fields = record.fields
        found = self._chooser.names.find(
            name for name in (*fields, *record.absent) if name not in self._chosen
        )
        parts = {part: [name] for part, name in found.items()} | self._choice.columns
        ids, titles, texts = (
            [name for name in parts.get(part, ()) if name in fields] for part in ("id", "title", "text")
        )
        if not ids and parts.get("id") != [] and not self._choice.id_is_guessed:
            raise lacking(["id"], fields)
        if self._chooser.require_text and not texts and parts.get("text") != []:
            # A short row with an id is broken. Without one it may be a note below the table.
            is_note = record.absent and self._choice.id_is_guessed
            if not is_note and (not titles or any(name in record.absent for name in parts.get("text", ()))):
                raise lacking(["text"], fields)
            self._warn_once(record, "the first document with no text")

        name = cell_text(ids[0], fields[ids[0]]) if ids else ""
        if name and self._choice.id_is_serial:
            name = self._prefix + name
        if parts.get("id") == []:
            name = f"{self._prefix}{number}"
        elif self._choice.id_is_guessed and (not name or name in self._taken):
            name, ids = f"{self._prefix}row-{number}", []
            self._warn_once(record, "the first row whose id is empty or taken; it becomes row-N")
        title = cell_text(titles[0], fields[titles[0]]) if titles else ""
        text = "\n".join(filter(None, (self._text(each, fields[each]) for each in texts)))

        # Columns that were joined or flattened stay as fields too, so that nothing of the record is lost.
        is_renamed = len(parts.get("text", ())) == 1
        moved = {*ids, *titles, *(each for each in texts if is_renamed and _is_flat(fields[each]))}
        others = {
            f"original_{each.lstrip('_')}" if each in _RESERVED_FIELDS else each: value
            for each, value in fields.items()
            if each not in moved
        }
        return Document(name, title, text, others, record.place, record.line)

    def _text(self, name: str, value: Any) -> str:
        if "text" in self._choice.columns and not _is_flat(value):
            return "\n".join(filter(None, map(str.strip, strings_in(value))))
        return cell_text(name, value)

    def _warn_once(self, record: Record, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.add(warning)
            log.warning("%s, line %d: %s", record.place, record.line, warning)


def _is_flat(value: Any) -> bool:
    if isinstance(value, list):
        return all(isinstance(each, str) for each in value)
    return not isinstance(value, dict | bool)
