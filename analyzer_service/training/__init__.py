"""Builds a model folder from raw text."""
