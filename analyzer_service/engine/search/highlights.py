"""What to mark in a hit: from the engine's highlighter, or from the client's analysis without the plugin."""

import re
from collections.abc import Sequence

from analyzer_service.engine.layout.fields import Layout, texts_at
from analyzer_service.engine.layout.lookup import FoundIndex
from analyzer_service.engine.resources import Json
from analyzer_service.retrieval.highlight import Highlighter, merge_spans, spans_within
from analyzer_service.retrieval.hits import Hit, Span

# Built on noncharacters, which Unicode keeps for use inside programs.
_OPEN, _CLOSE = "\ufdd0bokhap\ufdd0", "\ufdd1bokhap\ufdd1"
_TAG = re.compile(f"{_OPEN}|{_CLOSE}")


def highlight_request(index: FoundIndex, wanted: Sequence[str]) -> Json:
    text = "\n".join(wanted)
    fields = {
        name: {"highlight_query": {"match": {name: text}}}
        for streams in index.streams.values()
        for name in streams.values()
    }
    return {"fields": fields, "number_of_fragments": 0, "pre_tags": [_OPEN], "post_tags": [_CLOSE]}


def hit_from_engine(found: Json, index: FoundIndex) -> Hit:
    texts = _texts(found, index.layout)
    spans: dict[str, list[Span]] = {}
    offset = 0
    for streams, text in zip(index.streams.values(), texts, strict=True):
        for stream, name in streams.items():
            marked = _tagged_spans(found.get("highlight", {}).get(name, ()), text)
            spans.setdefault(stream, []).extend((offset + start, offset + end) for start, end in marked)
        offset += len(text) + 1
    # Bigrams match inside unrelated words, so they are marked only where nothing else explains the hit.
    return _hit(found, texts, merge_spans(spans["components"] + spans["compounds"] or spans["bigrams"]))


def hit_from_client(found: Json, layout: Layout, highlighter: Highlighter) -> Hit:
    texts = _texts(found, layout)
    return _hit(found, texts, highlighter.spans("\n".join(texts)))


def _texts(found: Json, layout: Layout) -> list[str]:
    return ["\n".join(texts_at(found.get("_source", {}), field)) for field in layout.fields]


def _hit(found: Json, texts: list[str], spans: list[Span]) -> Hit:
    """Of several fields the first is shown as the title. `spans` are into all of them, a line each."""
    whole = "\n".join(texts)
    title, text = (texts[0], "\n".join(texts[1:])) if len(texts) > 1 else ("", whole)
    in_text = spans_within(spans, len(whole) - len(text), len(whole))
    return Hit(found["_id"], found["_score"], title, text, spans_within(spans, 0, len(title)), in_text)


def _tagged_spans(fragments: Sequence[str], text: str) -> list[Span]:
    """The highlighter trims values and leaves out those with no match, so each is looked up in the text."""
    spans, searched = [], 0
    for fragment in fragments:
        pieces = _TAG.split(fragment)
        start = text.find("".join(pieces), searched)
        if start < 0:
            continue
        for place, piece in enumerate(pieces):
            if place % 2:
                spans.append((start, start + len(piece)))
            start += len(piece)
        searched = start
    return spans
