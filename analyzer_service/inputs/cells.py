"""What a value looks like: a code, words, or something nested."""

import re
from collections.abc import Iterator
from typing import Any

_NUMBERED_NAME = re.compile(r"[^\W\d]{1,10}[ _-]?\d+(?:[-_.]\d+)*")
_ADDRESS_OR_CONSTANT = re.compile(r"(?:\w+://|www\.)\S+|nan|null|none|true|false|-?inf", re.IGNORECASE)
_DATE = re.compile(r"(?:19|20)\d\d(?:년|[-./]\d\d?[-./]\d\d?(?:[T ][\d:.+Z-]+)?)?")
_WORD = re.compile(r"[^\W\d_]{2}|[^\W\d_A-Za-z]")


def is_code(value: str) -> bool:
    """`7`, `A-102`, `2024-03-01`, `문서3`."""
    is_one_token = value.isascii() and len(value.split()) == 1
    return any(map(str.isdigit, value)) if is_one_token else bool(_NUMBERED_NAME.fullmatch(value))


def is_date(value: str) -> bool:
    """A year, or a day with or without its time."""
    return bool(_DATE.fullmatch(value))


def has_words(value: str) -> bool:
    is_machine_made = (value.isascii() and is_code(value)) or _ADDRESS_OR_CONSTANT.fullmatch(value)
    return not is_machine_made and bool(_WORD.search(value))


def strings_in(value: Any) -> Iterator[str]:
    """The strings of a JSON value, in order, however deep they lie."""
    pending = [value]
    while pending:
        value = pending.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, dict | list):
            pending.extend(reversed(value.values() if isinstance(value, dict) else value))


def text_size(value: Any) -> int:
    return sum(map(len, strings_in(value)))
