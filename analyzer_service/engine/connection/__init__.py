"""Reaching Elasticsearch or OpenSearch: the address, both clients, and what a refusal means."""
