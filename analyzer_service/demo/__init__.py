"""A small model-written collection, and the tour of it that `bokhap demo` gives."""

from pathlib import Path

DOCUMENTS = Path(__file__).with_name("documents.jsonl")
