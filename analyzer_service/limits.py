"""The stated limits. Input past one is refused before any work is done on it."""

MAX_TEXT_CHARACTERS = 2_000_000
MAX_BATCH_TEXTS = 10_000
MAX_REQUEST_BYTES = 32 * 1024 * 1024
MAX_QUERY_CHARACTERS = 10_000
MAX_QUERY_DEPTH = 32
