"""Nori's parts, and what becomes of each of their options."""

from collections.abc import Iterator
from typing import NamedTuple

from analyzer_service.engine.layout.definition import Definition, as_list
from analyzer_service.engine.resources import Json
from analyzer_service.inputs.rows import excerpt

TOKENIZERS = ("nori", "nori_tokenizer")  # the analyzer `nori` counts as its own tokenizer
FILTERS = ("nori_part_of_speech", "nori_readingform", "nori_number")

_ENTRIES_SHOWN = 5
# Lucene 10 has these tags in place of Lucene 9's E and J.
_FINER_TAGS = {"E": "EC EF EP ETM ETN", "J": "JC JKB JKC JKG JKO JKQ JKS JKV JX"}
_DEFAULT_STOP_TAGS = "E IC J MAG MAJ MM NA SC SE SP SSC SSO UNA VSV XPN XSA XSN XSV"
_DICTIONARY_ADVICE = (
    "The cluster has one dictionary: add its entries to the file of `bokhap serve --user-dictionary`"
)


class Loss(NamedTuple):
    option: str
    what: str
    advice: str


def tokenizes(definition: Definition, analyzer: str) -> bool:
    return definition.tokenizer_of(analyzer).get("type") in TOKENIZERS


def is_in(definition: Definition, analyzer: str) -> bool:
    filters = (each.get("type") for _, each in definition.filters_of(analyzer))
    return tokenizes(definition, analyzer) or any(each in FILTERS for each in filters)


def analyzers_in_use(definition: Definition) -> set[str]:
    """Those with Nori that a field has, or that a new field would get."""
    names = {name for field in definition.fields() for name in definition.analyzers_of(field).values()}
    return {name for name in names | definition.default_analyzers() if is_in(definition, name)}


def filters_wrapping_nori(definition: Definition) -> list[str]:
    """`multiplexer` and `condition` name other filters."""
    return [
        name
        for name, part in definition.named("filter").items()
        for chain in as_list(part.get("filters") or part.get("filter"))
        if any(definition.part("filter", each).get("type") in FILTERS for each in as_list(chain))
    ]


def losses(part: Json) -> Iterator[Loss]:
    """The options of an analyzer, tokenizer or filter of Nori's that bokhap has no equal of."""
    if path := part.get("user_dictionary"):
        yield Loss("user_dictionary", f"the dictionary {path}", _DICTIONARY_ADVICE)
    if rules := as_list(part.get("user_dictionary_rules")):
        more = f" and {len(rules) - _ENTRIES_SHOWN:,} more" if len(rules) > _ENTRIES_SHOWN else ""
        shown = ", ".join(map(excerpt, rules[:_ENTRIES_SHOWN])) + more
        yield Loss("user_dictionary_rules", f"the inline dictionary {shown}", _DICTIONARY_ADVICE)
    if "stoptags" in part and _tags(as_list(part["stoptags"])) != _tags(_DEFAULT_STOP_TAGS.split()):
        advice = (
            "bokhap's choice of parts of speech is fixed: see with `bokhap analyze` whether it serves you"
        )
        yield Loss("stoptags", f"its own stoptags ({', '.join(as_list(part['stoptags']))})", advice)
    if str(part.get("discard_punctuation")).lower() == "false":
        advice = (
            "bokhap keeps marks only inside words such as C++ and 2.5: see whether your queries need others"
        )
        yield Loss("discard_punctuation", "discard_punctuation: false", advice)


def differences(definition: Definition, analyzer: str) -> Iterator[str]:
    """What a user will notice, though no search should miss for it."""
    tokenizer = definition.tokenizer_of(analyzer)
    filters = [each.get("type") for _, each in definition.filters_of(analyzer)]
    mode = tokenizer.get("decompound_mode", "discard").lower()
    if mode == "none":
        yield "compounds are now cut, so their parts find them"
    if mode == "mixed":
        yield "whole compounds now count in the ranking streams only"
    if tokenizer.get("type") == "nori_tokenizer" and "nori_part_of_speech" not in filters:
        yield "particles and endings are no longer terms"


def remove_unused_parts(definition: Definition) -> Iterator[str]:
    """Even an unused one keeps an index from opening without Nori. Yields their names."""
    analyzers = definition.named("analyzer")
    used: dict[str, set[str | None]] = {
        "tokenizer": {each.get("tokenizer") for each in analyzers.values()},
        "filter": {name for each in analyzers for name, _ in definition.filters_of(each)},
    }
    kinds = ("tokenizer",) if filters_wrapping_nori(definition) else ("tokenizer", "filter")
    for kind in kinds:
        for name, part in list(definition.named(kind).items()):
            if part.get("type") in (*TOKENIZERS, *FILTERS) and name not in used[kind]:
                del definition.named(kind)[name]
                yield f"{kind} {name}"


def _tags(tags: list[str]) -> set[str]:
    return {each for tag in tags for each in _FINER_TAGS.get(tag.upper(), tag.upper()).split()}
