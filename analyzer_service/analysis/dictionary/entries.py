"""A user dictionary in Nori's format, and the file that it is reloaded from."""

import hashlib
import logging
import re
import threading
from collections.abc import Iterator
from pathlib import Path

from analyzer_service.analysis.normalising import normalise
from analyzer_service.analysis.words.layout import LONGEST_TERM
from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import read_lines
from analyzer_service.inputs.rows import excerpt

log = logging.getLogger(__name__)

# A # that ends a word, as in C#, is no comment.
_COMMENT = re.compile(r"(?:^|(?<=\s)|(?<=[가-힣]))#.*")


class UserDictionary:
    def __init__(self, entries: dict[str, tuple[str, ...]]) -> None:
        self.entries = entries
        self._prefixes = {word[:end] for word in entries for end in range(1, len(word) + 1)}
        digest = hashlib.sha256(repr(sorted(entries.items())).encode()).hexdigest()[:16]
        self.fingerprint = digest if entries else "none"

    def occurrences(self, text: str) -> Iterator[tuple[int, int]]:
        """Where entries stand in normalised text without spaces: leftmost first, then longest first."""
        prefixes = self._prefixes
        for start, character in enumerate(text):
            if character in prefixes:
                longest = start + 1
                while longest < len(text) and text[start : longest + 1] in prefixes:
                    longest += 1
                yield from (
                    (start, end) for end in range(longest, start, -1) if text[start:end] in self.entries
                )


def _is_title(word: str, *parts: str) -> bool:
    """Parts with a slip in them still share most of their word's characters."""
    return bool(parts) and 2 * len(set(word) & set("".join(parts))) < len(set(word))


def read_user_dictionary(path: str | Path) -> UserDictionary:
    entries: dict[str, tuple[str, ...]] = {}
    first_lines: dict[str, int] = {}
    lines = ((number, _COMMENT.sub("", normalise(line)).split()) for number, line in read_lines(path))
    rows = [(number, fields) for number, fields in lines if fields]
    if len(rows) > 1 and _is_title(*rows[0][1]):
        log.warning("%s, line %d: skipped as a title: %s", path, rows[0][0], excerpt(" ".join(rows[0][1])))
        del rows[0]
    for number, (word, *parts) in rows:
        if len(word) > LONGEST_TERM:
            raise InputError(
                f"{excerpt(word)} is longer than the limit of {LONGEST_TERM} characters", path, number
            )
        spelled = "".join(parts)
        if not word.startswith(spelled):
            cause = f"the parts {excerpt(' '.join(parts))} do not spell {excerpt(word)}"
            raise InputError(
                f"{cause}; write the word without spaces, then its parts if it has any", path, number
            )
        if word in entries:
            log.warning(
                "%s, line %d: %s repeats line %d, which holds", path, number, excerpt(word), first_lines[word]
            )
            continue
        if parts and spelled != word:
            log.warning("%s, line %d: the rest of %s is taken as its last part", path, number, excerpt(word))
        entries[word] = (*parts, word[len(spelled) :]) if spelled != word else tuple(parts)
        first_lines[word] = number
    return UserDictionary(entries)


class DictionaryFile:
    """The last good contents of a file that may be edited while we run."""

    def __init__(self, path: str | Path | None) -> None:
        self._path = None if path is None else Path(path).absolute()
        self._lock = threading.Lock()
        self._version = self._saved_version()
        self.current = UserDictionary({}) if path is None else read_user_dictionary(path)
        self.error: str | None = None

    def refresh(self) -> None:
        if self._path is None or self._saved_version() == self._version:
            return
        with self._lock:
            version = self._saved_version()
            if version == self._version:
                return
            try:
                self.current, self.error = read_user_dictionary(self._path), None
            except InputError as error:
                self.error = str(error)
                log.warning("%s; the last good dictionary stays in use", error)
            self._version = version

    def _saved_version(self) -> tuple[int, ...]:
        if self._path is None:
            return ()
        try:
            status = self._path.stat()
        except OSError:
            return ()
        return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
