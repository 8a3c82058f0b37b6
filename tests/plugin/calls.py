"""Counts what a sidecar is asked, by its own metrics."""

import contextlib
import types

from tests.service.client import Client


@contextlib.contextmanager
def counted(sidecar):
    """After the block, what it yields has the `calls` and the `texts` that the sidecar got meanwhile."""

    def totals():
        with contextlib.closing(Client(sidecar)) as client:
            return client.metric("bokhap_requests_total", route="/v1/streams"), client.metric(
                "bokhap_texts_total"
            )

    work, before = types.SimpleNamespace(), totals()
    yield work
    work.calls, work.texts = (end - start for start, end in zip(before, totals(), strict=True))
