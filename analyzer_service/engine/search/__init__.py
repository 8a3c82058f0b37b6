"""Queries for an engine, and its hits."""
