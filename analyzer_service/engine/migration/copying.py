"""Copies an index that is in use, with nothing but search and bulk requests."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from analyzer_service.engine.connection.client import Engine, index_path
from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.engine.indexing.bulk import BulkWriter, Write, bulk_lines
from analyzer_service.engine.indexing.indices import count_documents, newest_copies, refresh
from analyzer_service.engine.resources import Json
from analyzer_service.errors import BokhapError, InputError

# Wraps the documents of a step, given with its description and their number, for a progress bar.
Watch = Callable[[Iterable[Json], str, int | None], Iterable[Json]]

_PAGE = 500
_LONGEST_SCROLL_SECONDS = 23 * 3600


class Copy:
    def __init__(
        self, source: str, writer: BulkWriter, convert: Callable[[Json], Json], watch: Watch
    ) -> None:
        self._engine, self._source, self._writer = writer.engine, source, writer
        self._convert, self._watch = convert, watch
        # A page must outlast the longest wait for the sidecar.
        self._keep = f"{int(min(writer.retry_for + 600, _LONGEST_SCROLL_SECONDS))}s"
        self._copied_up_to: dict[str, int] = {}
        self._whole = _whole_documents(self._engine, source)

    def everything(self) -> None:
        """Writes may go on meanwhile."""
        self._copied_up_to = _checkpoints(self._engine, self._source)
        total = count_documents(self._engine, self._source)
        self._write(self._watch(self._scroll(self._source, self._whole), "Copying", total))

    def what_changed(self) -> None:
        """Everything written or deleted since `everything` began. Writes must be blocked by now."""
        expected = count_documents(self._engine, self._source)
        for shard, checkpoint in self._copied_up_to.items():
            later = {"query": {"range": {"_seq_no": {"gt": checkpoint}}}}
            hits = self._scroll(self._source, self._whole | later, shard)
            self._write(self._never_older(self._watch(hits, "Catching up", None)))
        # The copy now has every document, so any more than that are ones that were deleted.
        if (found := count_documents(self._engine, self._writer.index)) > expected:
            hits = self._scroll(self._writer.index, {"_source": False})
            self._writer.write(self._deletions(self._watch(hits, "Finding deleted documents", found)))
            refresh(self._engine, self._writer.index)

    def _write(self, hits: Iterable[Json]) -> None:
        self._writer.write(map(self._as_write, hits))

    def _as_write(self, hit: Json) -> Write:
        # Versions are kept for those who supply their own, and "gte" makes a repeat harmless.
        action = {**_identity(hit), "version": hit["_version"], "version_type": "external_gte"}
        try:
            return Write(hit["_id"], bulk_lines({"index": action}, self._convert(hit["_source"])))
        except InputError as error:
            raise Write(hit["_id"], b"").rejection(error) from None

    def _never_older(self, hits: Iterable[Json]) -> Iterator[Json]:
        """A document that was deleted and written again may have begun its versions anew."""
        for hit, copied in self._beside(hits, self._writer.index):
            yield hit | {"_version": max(hit["_version"], copied.get("_version", 0))}

    def _deletions(self, hits: Iterable[Json]) -> Iterator[Write]:
        for hit, original in self._beside(hits, self._source):
            if original.get("found") is False:
                yield Write(hit["_id"], bulk_lines({"delete": _identity(hit)}))

    def _beside(self, hits: Iterable[Json], index: str) -> Iterator[tuple[Json, Json]]:
        """Each hit with what another index says of that document."""
        unread = iter(hits)
        while page := list(islice(unread, _PAGE)):
            wanted = {"docs": [_identity(hit) for hit in page]}
            answer = self._engine.request(
                "POST", index_path(index, "_mget"), wanted, _source=False, **newest_copies(self._engine)
            )
            yield from zip(page, answer["docs"], strict=True)

    def _scroll(self, index: str, body: Json, shard: str | None = None) -> Iterator[Json]:
        body = {**body, "size": _PAGE, "sort": ["_doc"], "version": True}
        page = self._engine.request(
            "POST",
            index_path(index, "_search"),
            body,
            scroll=self._keep,
            **newest_copies(self._engine, shard),
        )
        try:
            while True:
                if page["_shards"]["successful"] < page["_shards"]["total"]:
                    raise BokhapError(f"some shards of {index} did not answer")
                if not page["hits"]["hits"]:
                    return
                yield from page["hits"]["hits"]
                more = {"scroll": self._keep, "scroll_id": page["_scroll_id"]}
                page = self._engine.request("POST", "/_search/scroll", more)
        finally:
            with contextlib.suppress(EngineError):  # it expires anyway
                self._engine.request("DELETE", "/_search/scroll", {"scroll_id": [page["_scroll_id"]]})


def _identity(hit: Json) -> Json:
    return {"_id": hit["_id"]} | ({"routing": hit["_routing"]} if "_routing" in hit else {})


def _whole_documents(engine: Engine, index: str) -> Json:
    """From 9.2 on, Elasticsearch leaves vectors out of `_source` unless a search asks for them."""
    name = "index.mapping.exclude_source_vectors"
    path = index_path(index, f"_settings/{name}")
    found = engine.request("GET", path, flat_settings=True, include_defaults=True).get(index, {})
    left_out = (found.get("defaults", {}) | found.get("settings", {})).get(name) == "true"
    return {"_source": {"exclude_vectors": False}} if left_out else {}


def _checkpoints(engine: Engine, index: str) -> dict[str, int]:
    """For each shard, a sequence number up to which all its copies have every write."""
    answer = engine.request("GET", index_path(index, "_stats/docs"), level="shards")
    shards = answer["indices"].get(index, {}).get("shards", {})
    return {
        shard: min(each["seq_no"]["local_checkpoint"] for each in copies) for shard, copies in shards.items()
    }
