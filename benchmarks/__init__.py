"""Measurements beside peers. Each module with a `main` runs as `python -m benchmarks.NAME`."""
