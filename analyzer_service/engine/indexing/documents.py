"""From a user's documents to an index."""

from __future__ import annotations

import logging
import shlex
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from analyzer_service.engine.connection.client import Engine, index_path
from analyzer_service.engine.connection.failures import EngineError
from analyzer_service.engine.connection.retrying import DEFAULT_RETRY_SECONDS, Result, patiently
from analyzer_service.engine.indexing.bulk import BulkWriter, Write, bulk_lines
from analyzer_service.engine.indexing.client_terms import AnalyzerFiles, with_terms, without_additions
from analyzer_service.engine.indexing.indices import check_index_name, refresh
from analyzer_service.engine.layout.bodies import index_body
from analyzer_service.engine.layout.fields import DEFAULT_FIELDS, FINGERPRINT_FIELD, Layout, texts_at
from analyzer_service.engine.layout.lookup import find_index, layout_in
from analyzer_service.engine.layout.setup import install
from analyzer_service.engine.layout.templates import Templates, combined
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError
from analyzer_service.inputs.documents import ColumnOptions, Document, read_documents

if TYPE_CHECKING:
    from analyzer_service import Analyzer

log = logging.getLogger(__name__)


class Indexing:
    """One run of `bokhap index`.

    The index is taken as it is, as its template would make it, or else made with the default layout.
    """

    def __init__(
        self,
        engine: Engine,
        index: str,
        files: AnalyzerFiles,
        on_rejected: Callable[[InputError], None],
        *,
        no_plugin: bool = False,
        profile: str | None = None,
        retry_for: float = DEFAULT_RETRY_SECONDS,
        connections: int = 1,
    ) -> None:
        check_index_name(index)
        self._engine, self._index, self._on_rejected = engine, index, on_rejected
        self._writer = BulkWriter(engine, index, self._reject, retry_for, connections)
        found = self._patiently(lambda: find_index(engine, index))
        self._existing = found.layout if found else None
        self._template, self._data_stream = (
            (None, found.data_stream) if found else _from_template(engine, index)
        )
        self._layout = self._choose_layout(no_plugin, profile)
        self._analyzer = files.analyzer_for_writing(self._layout)
        self.rejected = 0

    @property
    def written(self) -> int:
        return self._writer.written

    def read(self, paths: list[Path], columns: ColumnOptions) -> Iterator[Document]:
        fields = self._layout.fields
        return read_documents(
            paths,
            columns,
            require_text=fields == DEFAULT_FIELDS,
            on_error=self._reject,
            keep=fields,
            among_others=True,
        )

    def write(self, documents: Iterable[Document]) -> None:
        """The documents can be searched when it returns."""
        writes = document_writes(
            documents, self._layout, self._analyzer, self._reject, create=self._data_stream
        )
        # A file that cannot be read should not leave an empty index behind.
        if first := next(writes, None):
            self._patiently(self._create_if_missing)
            self._writer.write(chain([first], writes))
            self._patiently(self._refresh)
        if present := self._writer.present:
            log.warning(
                "%s had %d of the ids already, and a data stream replaces nothing", self._index, present
            )

    def _patiently(self, request: Callable[[], Result]) -> Result:
        return patiently(request, self._writer.retry_for)

    def _reject(self, rejection: InputError) -> None:
        self.rejected += 1
        self._on_rejected(rejection)

    def _choose_layout(self, no_plugin: bool, profile: str | None) -> Layout:
        layout = self._existing or self._template or Layout(plugin=not no_plugin)
        if no_plugin and layout.plugin:
            source = "was made for" if self._existing else "matches a template for"
            advice = "leave out --no-plugin, or run `bokhap setup --no-plugin` and use a new index"
            raise InputError(f"{self._index} {source} the plugin: {advice}")
        if not profile or profile == (layout.profile or (None if layout.plugin else "default")):
            return layout
        if self._data_stream:
            raise InputError(
                f"a data stream has the profile of its template: `bokhap setup --profile {profile}`"
            )
        if self._existing:
            advice = f"`bokhap reindex --profile {profile}` changes that"
            raise InputError(f"{self._index} was not made with --profile {profile}: {advice}")
        return replace(layout, profile=profile)

    def _create_if_missing(self) -> None:
        if self._existing or self._data_stream:  # which the first write makes
            return
        body = {}
        if self._layout != self._template:
            install(self._engine, self._layout)
            body = index_body(self._layout)
        try:
            self._engine.request("PUT", index_path(self._index), body)
        except EngineError as error:
            if "resource_already_exists_exception" not in error.types:
                raise

    def _refresh(self) -> None:
        try:
            refresh(self._engine, self._index)
        except EngineError as error:
            if error.status != 403:  # a user who may only write waits for the index's own refresh
                raise


def _from_template(engine: Engine, index: str) -> tuple[Layout | None, bool]:
    """The layout that a new index of this name gets by itself, and whether it will be a data stream."""
    templates = Templates(engine)
    winner = templates.winner(index)
    if winner is None:
        return None, False
    layout = winner.layout or layout_in(combined(templates.pieces_of(winner)), str(winner))
    data_stream = "data_stream" in winner.body
    if data_stream and layout is None:
        options = "".join(f" --pattern {shlex.quote(each)}" for each in winner.patterns)
        command = f"bokhap setup --engine {engine.url}{options} --priority {winner.priority + 1}"
        raise InputError(f"{winner} makes {index} a data stream without bokhap: first run `{command}`")
    return layout, data_stream


def document_writes(
    documents: Iterable[Document],
    layout: Layout,
    analyzer: Analyzer | None,
    on_rejected: Callable[[InputError], None],
    *,
    create: bool = False,
) -> Iterator[Write]:
    """`analyzer` is for a layout without the plugin, and `create` for a data stream."""
    action = "create" if create else "index"
    for document in documents:
        write = Write(document.id, b"", document.path, document.line)
        try:
            source = _source(document, layout)
            if analyzer:
                source = with_terms(source, layout, analyzer)
        except InputError as error:
            on_rejected(write.rejection(error))
        else:
            yield write._replace(lines=bulk_lines({action: {"_id": document.id}}, source))


def _source(document: Document, layout: Layout) -> Json:
    fields = document.fields
    if FINGERPRINT_FIELD in fields:  # exported from a bokhap index
        fields = without_additions(fields, layout)
    if layout.compounds_field and fields.get(layout.compounds_field):
        advice = "rename it, or give `bokhap setup` another --compounds-field"
        raise InputError(f"its field {layout.compounds_field!r} would be overwritten: {advice}")
    source = {"title": document.title} if document.title else {}
    if document.text:
        # A text file has no field names, and its text must land where it is searched.
        unnamed = layout.fields and "text" not in layout.fields and not fields and not document.title
        source[layout.fields[-1] if unnamed else "text"] = document.text
    source |= fields
    # With the default fields the reader has made sure of this, and an empty text is a text.
    if (
        layout.fields not in (DEFAULT_FIELDS, ())
        and fields
        and not any(texts_at(source, name) for name in layout.fields)
    ):
        raise InputError(f"it has none of the index's fields ({', '.join(layout.fields)})")
    return source
