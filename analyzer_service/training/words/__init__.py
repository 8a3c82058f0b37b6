"""Learns the word model from teachers, word lists and text."""
