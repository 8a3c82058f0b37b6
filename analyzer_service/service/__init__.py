"""The sidecar: an HTTP service round the Analyzer, and its playground page."""
