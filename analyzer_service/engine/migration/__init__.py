"""Rebuilding an index that is in use, with another mapping or analysis."""
