"""Fixtures for tests on real engines. A node starts on first use and serves the whole run."""

import contextlib
import functools
import os
import shutil
import subprocess
import uuid
import zipfile

import pytest

from localnode import Node, Sidecar, find_engine
from tests.support import skip_unless

# Elasticsearch 9 is left out to keep CI short: BOKHAP_TEST_ENGINES=elasticsearch-9 runs the tests on it.
_NAMES = os.environ.get("BOKHAP_TEST_ENGINES", "elasticsearch-8 opensearch-3 opensearch-2").split()
TESTED_ENGINES = [find_engine(name) for name in _NAMES]


def runnable(name):
    """The engine of this name; skips the test on a machine that cannot run it."""
    engine = find_engine(name)
    missing = engine.missing_tool()
    skip_unless(missing is None, missing)
    return engine


@pytest.fixture(scope="session", params=TESTED_ENGINES, ids=str)
def engine(request):
    """Each engine in turn. `-k elasticsearch` or `-k opensearch-3` picks one."""
    return runnable(request.param)


@pytest.fixture(scope="session")
def sidecar():
    """The sidecar of the shared nodes. A test that kills one starts its own."""
    with Sidecar() as running:
        yield running


@pytest.fixture(scope="session")
def shared_node(sidecar):
    """`shared_node("opensearch-3")` is that engine's node, for a test that needs just one engine."""
    with contextlib.ExitStack() as stack:
        started = functools.cache(lambda engine: stack.enter_context(Node(engine, sidecar.url)))
        yield lambda name: started(runnable(name))


@pytest.fixture(scope="session")
def node(engine, shared_node):
    """Each engine's shared node, with the plugin."""
    return shared_node(engine)


def plugin_from(source, engine, folder):
    """Builds a plugin for a test from one Java file, which says why it is needed."""
    javac = [engine.java_home() / "bin" / "javac", "-proc:none", "-cp", f"{engine.distribution()}/lib/*"]
    subprocess.run([*javac, "-d", folder / "classes", source], check=True)
    name = source.stem.lower()
    descriptor = f"name={name}\ndescription=test\nversion=1\nclassname={source.stem}\njava.version=17\n"
    with zipfile.ZipFile(folder / f"{name}.zip", "w") as archive:
        archive.write(shutil.make_archive(folder / "classes", "zip", folder / "classes"), f"{name}.jar")
        archive.writestr(
            "plugin-descriptor.properties", f"{descriptor}{engine.name}.version={engine.version}"
        )
    return folder / f"{name}.zip"


def unique_index_name(node, prefix):
    """Yields a new name, then removes every index that starts with it."""
    name = f"{prefix}-{uuid.uuid4().hex[:8]}"
    yield name
    for index in node.request("GET", f"{name}*/_alias"):
        node.request("DELETE", index)


@pytest.fixture
def index_name(node):
    """A name that no index template matches."""
    yield from unique_index_name(node, "test")


@pytest.fixture
def bokhap_index_name(node):
    """A name that the template of `bokhap setup` matches."""
    yield from unique_index_name(node, "bokhap")
