"""Real Elasticsearch and OpenSearch nodes and a real sidecar on loopback, without Docker."""

from localnode.engines import ENGINES, Engine, find_engine
from localnode.node import Node, cluster
from localnode.process import LocalNodeError, free_port, wait_until
from localnode.sidecar import Sidecar

__all__ = [
    "ENGINES",
    "Engine",
    "LocalNodeError",
    "Node",
    "Sidecar",
    "cluster",
    "find_engine",
    "free_port",
    "wait_until",
]
