"""Compound-noun rules after Kwak et al. (2000): template, matching, statistics, learning, filters."""
