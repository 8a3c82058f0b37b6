"""Which files a path stands for, and which of them are one document each."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import Source, open_bytes, system_text
from analyzer_service.inputs.encodings import declared_encoding
from analyzer_service.inputs.formats.detection import RECORD_SUFFIXES, format_suffix, tagged_reader
from analyzer_service.inputs.rows import excerpt

log = logging.getLogger(__name__)

_TEXT_SUFFIXES = (".txt", ".text", ".md")


class DocumentFile(NamedTuple):
    path: Source
    name: str  # within its folder
    is_one_text: bool = False


def document_files(path: Source) -> list[DocumentFile]:
    folder = Path(path)
    if str(path) == "-" or not folder.is_dir():
        return [DocumentFile(path, system_text(folder.name))]
    if corpus := _corpus_file(folder):
        return [DocumentFile(corpus, corpus.name)]
    files = list(_visible_files(folder))
    texts = [each for each in files if format_suffix(each) in _TEXT_SUFFIXES]
    # TREC's and PubMed's files have any extension. The first texts stand for all, which may be millions.
    plain = set() if 2 * sum(map(_is_tagged, texts[:10])) >= len(texts[:10]) else set(texts)
    shards = [
        each
        for each in files
        if each not in plain and (format_suffix(each) in RECORD_SUFFIXES or _is_tagged(each))
    ]
    # A README beside JSON files is no document, and neither is a list of files beside the texts.
    are_texts = len(plain) >= max(len(shards), 1)
    wanted = texts if are_texts else shards
    if skipped := sorted(set(files) - set(wanted)):
        first = excerpt(system_text(str(skipped[0].relative_to(folder))))
        log.warning("%s: skipped %d of its files for their type, such as %s", folder, len(skipped), first)
    return [
        DocumentFile(each, system_text(each.relative_to(folder).as_posix()), are_texts) for each in wanted
    ]


def _corpus_file(folder: Path) -> Path | None:
    """The documents of a folder in the BEIR layout."""
    files = sorted(each for each in folder.iterdir() if each.name.lower().startswith("corpus."))
    return next((each for each in files if format_suffix(each) in RECORD_SUFFIXES), None)


def _is_tagged(file: Path) -> bool:
    if file.is_file():
        with suppress(InputError):
            # The tags are ASCII, so the encoding need not be settled for a file that may be a picture.
            head = open_bytes(file)[0]
            start = head.decode(declared_encoding(head[:4096]) or "ascii", "ignore")
            return bool(tagged_reader(start.lstrip("\ufeff")))
    return False


def _visible_files(folder: Path) -> Iterator[Path]:
    for entry in sorted(folder.iterdir(), key=lambda each: system_text(each.name)):
        if entry.name.startswith((".", "~$")) or entry.name == "__MACOSX":  # `~$` is Office's lock file
            continue
        if not entry.is_dir():
            yield entry
        elif entry.is_symlink():
            log.warning("%s: skipped, because it is a link to a folder", entry)
        else:
            yield from _visible_files(entry)
