# Add to elasticsearch.yml or opensearch.yml on every node that has the plugin, and restart the node.
# docs/plugin.md lists the other settings: the token, time-outs and the cache.

# The sidecars that this node calls. With more than one, it fails over between them.
bokhap.url: ["http://127.0.0.1:8750"]

# OpenSearch only: each term of a query is a clause, and the default of 1,024 ends at a few hundred characters.
# Elasticsearch sets its own limit from the heap.
#indices.query.bool.max_clause_count: 32768
