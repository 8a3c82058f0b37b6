"""From a user's documents to an index."""

from __future__ import annotations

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
from analyzer_service.engine.layout.lookup import layout_from_template, layout_of
from analyzer_service.engine.layout.setup import install_pipeline
from analyzer_service.engine.resources import Json
from analyzer_service.errors import InputError
from analyzer_service.inputs.documents import ColumnOptions, Document, read_documents

if TYPE_CHECKING:
    from analyzer_service import Analyzer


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
        self._existing = self._patiently(lambda: layout_of(engine, index))
        self._template = None if self._existing else layout_from_template(engine, index)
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
        writes = document_writes(documents, self._layout, self._analyzer, self._reject)
        # A file that cannot be read should not leave an empty index behind.
        if first := next(writes, None):
            self._patiently(self._create_if_missing)
            self._writer.write(chain([first], writes))
            self._patiently(self._refresh)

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
        if self._existing:
            advice = f"`bokhap reindex --profile {profile}` changes that"
            raise InputError(f"{self._index} was not made with --profile {profile}: {advice}")
        return replace(layout, profile=profile)

    def _create_if_missing(self) -> None:
        if self._existing:
            return
        body = {}
        if self._layout != self._template:
            install_pipeline(self._engine, self._layout)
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


def document_writes(
    documents: Iterable[Document],
    layout: Layout,
    analyzer: Analyzer | None,
    on_rejected: Callable[[InputError], None],
) -> Iterator[Write]:
    """`analyzer` is for a layout without the plugin."""
    for document in documents:
        write = Write(document.id, b"", document.path, document.line)
        try:
            source = _source(document, layout)
            if analyzer:
                source = with_terms(source, layout, analyzer)
        except InputError as error:
            on_rejected(write.rejection(error))
        else:
            yield write._replace(lines=bulk_lines({"index": {"_id": document.id}}, source))


def _source(document: Document, layout: Layout) -> Json:
    fields = document.fields
    if FINGERPRINT_FIELD in fields:  # exported from a bokhap index
        fields = without_additions(fields, layout)
    if fields.get(layout.compounds_field):
        advice = "rename it, or give `bokhap setup` another --compounds-field"
        raise InputError(f"its field {layout.compounds_field!r} would be overwritten: {advice}")
    source = {"title": document.title} if document.title else {}
    if document.text:
        # A text file has no field names, and its text must land where it is searched.
        unnamed = "text" not in layout.fields and not fields and not document.title
        source[layout.fields[-1] if unnamed else "text"] = document.text
    source |= fields
    # With the default fields the reader has made sure of this, and an empty text is a text.
    if (
        layout.fields != DEFAULT_FIELDS
        and fields
        and not any(texts_at(source, name) for name in layout.fields)
    ):
        raise InputError(f"it has none of the index's fields ({', '.join(layout.fields)})")
    return source
