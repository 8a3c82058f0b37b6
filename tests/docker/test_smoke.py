"""Builds and starts each stack. This needs a Docker daemon, so it is skipped without one, in CI too."""

import json
import os
import subprocess
import urllib.request
import uuid
from pathlib import Path

import pytest

import docker
from analyzer_service.demo import DOCUMENTS
from analyzer_service.demo.tour import SPELLINGS
from localnode import free_port
from tests.support import bokhap

STACKS = {
    "elasticsearch": ("setup", "elasticsearch", "kibana"),
    "opensearch": ("setup-opensearch", "opensearch", "dashboards"),
}


@pytest.fixture(scope="module")
def daemon():
    try:
        client = docker.from_env(timeout=120)  # asks the daemon for its version
    except docker.errors.DockerException as error:
        pytest.skip(f"no Docker daemon: {error}")
    if subprocess.run(["docker", "compose", "version"], capture_output=True).returncode:
        pytest.skip("no `docker compose`")
    yield client
    client.close()


@pytest.fixture(params=STACKS)
def stack(request, daemon):
    """Under a project name and on ports of its own, so that a stack of the user's is left alone."""
    setup, *servers = STACKS[request.param]
    project = f"bokhap-test-{uuid.uuid4().hex[:8]}"
    ports = {name: free_port() for name in (*servers, "sidecar")}
    env = os.environ | {f"BOKHAP_{name.upper()}_PORT": str(port) for name, port in ports.items()}
    compose = ["docker", "compose", "-p", project, "-f", Path(__file__).parents[2] / "docker-compose.yml"]
    try:
        subprocess.run([*compose, "up", "--build", "--detach", setup], env=env, check=True, timeout=1800)
        found = daemon.containers.list(all=True, filters={"label": f"com.docker.compose.project={project}"})
        containers = {each.labels["com.docker.compose.service"]: each for each in found}
        step = containers.pop(setup)
        assert step.wait(timeout=300)["StatusCode"] == 0, step.logs().decode()
        yield containers, *(f"http://127.0.0.1:{ports[name]}" for name in servers)
    finally:
        subprocess.run([*compose, "--profile", "opensearch", "down", "--volumes", "--rmi", "local"], env=env)


def test_a_stack_comes_up_unprivileged_and_finds_the_five_spellings(stack):
    containers, engine, front_end = stack
    assert len(containers) == 3
    for container in containers.values():
        container.reload()
        assert container.attrs["State"]["Health"]["Status"] == "healthy"
        assert int(container.exec_run("id -u").output) != 0
        assert {each["HostIp"] for bound in container.ports.values() for each in bound or ()} == {"127.0.0.1"}

    target = ("--engine", engine, "--index", "bokhap-smoke")
    indexed = bokhap("index", DOCUMENTS, *target)
    assert indexed.returncode == 0, indexed.stderr
    hits = bokhap("search", SPELLINGS[0], *target, "--format", "jsonl").stdout.splitlines()
    assert {json.loads(hit)["id"] for hit in hits} >= {f"d0{number}" for number in range(1, 6)}

    export = urllib.request.Request(
        f"{front_end}/api/saved_objects/_export",
        json.dumps({"type": "dashboard", "includeReferencesDeep": True}).encode(),
        {"Content-Type": "application/json", "kbn-xsrf": "true", "osd-xsrf": "true"},
    )
    with urllib.request.urlopen(export, timeout=60) as answer:
        summary = json.loads(answer.read().splitlines()[-1])
    assert (summary["exportedCount"], summary["missingRefCount"]) == (5, 0)
