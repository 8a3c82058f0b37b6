"""Looking at the start of a stream without using it up."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeVar

from analyzer_service.errors import InputError

Item = TypeVar("Item")


def look_ahead(
    items: Iterator[Item], size: Callable[[Item], int], enough: int
) -> tuple[list[Item], Iterator[Item]]:
    """The first items, until their sizes add up to `enough`, and all the items.

    An error among the first is held back until its turn comes, so that the good items before it are not lost.
    """
    head: list[Item] = []
    try:
        for item in items:
            head.append(item)
            if (enough := enough - size(item)) <= 0:
                break
    except InputError as error:
        if not head:
            raise
        items = _raising(error)
    return head, chain(head, items)


def _raising(error: InputError) -> Iterator[Item]:
    yield from ()
    raise error
