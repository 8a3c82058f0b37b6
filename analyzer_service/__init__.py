"""Korean compound-noun analysis for search."""
