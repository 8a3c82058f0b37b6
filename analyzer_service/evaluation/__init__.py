"""Comparing profiles and rankings on test collections."""

DEFAULT_DEPTH = 100
