"""Elasticsearch and OpenSearch behind one interface: set-up, indexing, search, status and reindexing."""
