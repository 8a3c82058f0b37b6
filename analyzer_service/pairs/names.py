"""Dictionary recognition of chemicals and proteins: longest match, at word boundaries."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from analyzer_service.pairs.words import FUNCTION_WORDS, is_english_word

CHEMICAL = "CHEMICAL"
PROTEIN = "PROTEIN"

Pair = tuple[str, str]  # a chemical and a protein

_TOKEN = re.compile(r"[^\W_]+|\S")
_FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
_PLAIN_FORMS = str.maketrans(_FULL_WIDTH | dict.fromkeys("‐‑‒–−", "-") | dict.fromkeys("’′", "'"))
_NUMBER_AFTER_HYPHEN = re.compile(r"-\d")
_LONGEST_DOUBTFUL_NAME = 2


class Mention(NamedTuple):
    key: str
    kind: str
    doubtful: bool  # on both lists, or so short that it often means something else
    start: int
    end: int


def plain_forms(text: str) -> str:
    """The text with full-width letters, hyphens and primes as ASCII ones; offsets stay as they are."""
    return text.translate(_PLAIN_FORMS)


def name_key(name: str) -> str:
    """What two spellings of a name share when they differ only in case, spacing width or kind of hyphen."""
    return " ".join(plain_forms(name).lower().split())


class Names:
    def __init__(self, chemicals: Iterable[str], proteins: Iterable[str]) -> None:
        self._spellings: dict[str, dict[str, list[str]]] = {}  # key, then kind
        self._token_counts: dict[str, set[int]] = {}  # of the names that begin with a token
        for kind, names in ((CHEMICAL, chemicals), (PROTEIN, proteins)):
            for name in names:
                self.add(kind, name.strip())

    def add(self, kind: str, name: str) -> None:
        key = name_key(name)
        if not any(map(str.isalpha, key)):
            return
        spellings = self._spellings.setdefault(key, {}).setdefault(kind, [])
        if name not in spellings:
            spellings.append(name)
        tokens = _TOKEN.findall(key)
        self._token_counts.setdefault(tokens[0], set()).add(len(tokens))

    def kinds(self, name: str) -> set[str]:
        return set(self._spellings.get(name_key(name), ()))

    def spelling(self, kind: str, key: str) -> str:
        """The name as its list first gives it."""
        return self._spellings[key][kind][0]

    def find(self, text: str) -> Iterator[Mention]:
        """The leftmost longest names, which never overlap."""
        text = plain_forms(text)
        spans = [match.span() for match in _TOKEN.finditer(text)]
        taken_to = 0
        for first, (start, end) in enumerate(spans):
            if start < taken_to:
                continue
            for count in sorted(self._token_counts.get(text[start:end].lower(), ()), reverse=True):
                if first + count <= len(spans) and (
                    mention := self._mention(text, start, spans[first + count - 1][1])
                ):
                    taken_to = mention.end
                    yield mention
                    break

    def _mention(self, text: str, start: int, end: int) -> Mention | None:
        written = text[start:end]
        key = " ".join(written.lower().split())
        listed = self._spellings.get(key)
        # "IL-6" is not a mention of "IL".
        if not listed or _NUMBER_AFTER_HYPHEN.match(text, end) or _is_plain_word(written, listed):
            return None
        # Case can settle a name that is on both lists: Ca is calcium, CA carbonic anhydrase.
        kinds = [kind for kind, spellings in listed.items() if written in spellings] or list(listed)
        return Mention(key, kinds[0], len(kinds) > 1 or len(key) <= _LONGEST_DOUBTFUL_NAME, start, end)


def _is_plain_word(written: str, listed: dict[str, list[str]]) -> bool:
    """Tells "no" from nitric oxide and "set" from the protein SET."""
    if not written.isalpha() or (written.isupper() and len(written) > 1):
        return False
    if written.lower() in FUNCTION_WORDS or (written.islower() and len(written) == 1):
        return True
    only_in_capitals = all(name.isupper() for spellings in listed.values() for name in spellings)
    return written.islower() and only_in_capitals and is_english_word(written)
