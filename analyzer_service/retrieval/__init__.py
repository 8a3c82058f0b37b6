"""Exact in-memory search: query syntax, index, BM25 and p-norm."""
