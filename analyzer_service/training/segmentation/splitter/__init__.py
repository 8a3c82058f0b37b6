"""Learns the default splitter."""
