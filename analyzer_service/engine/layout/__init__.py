"""How an index holds the streams, and the pipeline, template and dashboard that go with it."""
