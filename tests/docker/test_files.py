"""What can be checked of the Compose file and the Dockerfiles without a Docker daemon."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import yaml
from docker.utils.build import exclude_paths

from analyzer_service.cli.commands import load_command
from localnode import find_engine, free_port
from tests.support import skip_unless

ROOT = Path(__file__).parents[2]
COMPOSE = ROOT / "docker-compose.yml"
DOCKERFILES = sorted(ROOT.glob("docker/*.Dockerfile"))
SERVICES = yaml.safe_load(re.sub(r"\$\{\w+:-(.*?)}", r"\1", COMPOSE.read_text()))["services"]
SERVERS = [name for name in SERVICES if not name.startswith("setup")]


def run_tool(name, *arguments):
    tool = shutil.which(name, path=Path(sys.executable).parent) or shutil.which(name)
    skip_unless(tool, f"{name} is not installed")
    process = subprocess.run([tool, *arguments], capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr


def dockerfile(service):
    build = SERVICES[service].get("build")
    return (ROOT / build["dockerfile"]).read_text().replace("\\\n", "") if build else ""


def health_check(service):
    if check := SERVICES[service].get("healthcheck"):
        return check["test"][1:]
    return json.loads(re.search(r"^HEALTHCHECK .* CMD (.*)", dockerfile(service), re.M)[1])


def passes(check, port):
    """Runs a container's health check against a port of this machine."""
    program, *arguments = (re.sub(r"127\.0\.0\.1:\d+", f"127.0.0.1:{port}", each) for each in check)
    program = sys.executable if program == "python" else shutil.which(program)
    skip_unless(program, f"{check[0]} is not installed")
    return subprocess.run([program, *arguments], capture_output=True, timeout=60).returncode == 0


def test_the_compose_file_follows_the_compose_schema():
    run_tool("check-jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE)


def test_the_dockerfiles_pass_hadolint():
    assert {ROOT / each["build"]["dockerfile"] for each in SERVICES.values() if "build" in each} == {
        *DOCKERFILES
    }
    run_tool("hadolint", *DOCKERFILES)


@pytest.mark.parametrize("name", SERVICES)
def test_no_service_is_root_or_published_beyond_loopback(name):
    last_stage = dockerfile(name).split("\nFROM ")[-1]
    user = SERVICES[name].get("user") or re.findall(r"^USER (\d+)", last_stage, re.M)[-1]
    assert int(user) > 0
    assert SERVICES[name]["cap_drop"] == ["ALL"]
    assert all(port.startswith("127.0.0.1:") for port in SERVICES[name].get("ports", ()))


def test_both_stacks_fit_on_one_machine():
    assert len({SERVICES[name]["ports"][0].split(":")[1] for name in SERVERS}) == len(SERVERS)


def waits_for(name):
    needs = SERVICES[name].get("depends_on", {})
    assert all(need["condition"] == "service_healthy" for need in needs.values())
    return set(needs).union(*map(waits_for, needs))


@pytest.mark.parametrize("name", sorted(SERVICES.keys() - {"sidecar"}))
def test_a_service_waits_for_each_server_that_it_calls(name):
    settings = json.dumps([SERVICES[name].get("environment"), SERVICES[name].get("command")])
    calls = re.findall(r"http://([a-z]+):(\d+)", settings)
    assert calls
    for host, port in calls:
        assert host in waits_for(name)
        assert SERVICES[host]["ports"][0].endswith(f":{port}")
        assert f"127.0.0.1:{port}" in " ".join(health_check(host))
        assert SERVICES[host].get("profiles") in (None, SERVICES[name].get("profiles"))


@pytest.mark.parametrize(
    ("name", "front_end", "tested"),
    [("elasticsearch", "kibana", "elasticsearch"), ("opensearch", "dashboards", "opensearch-3")],
)
def test_the_images_have_the_versions_that_the_engine_tests_run(name, front_end, tested):
    version = find_engine(tested).version
    assert SERVICES[name]["build"]["args"]["VERSION"] == version
    assert f"ARG VERSION={version}\n" in dockerfile(name)
    assert SERVICES[front_end]["image"].endswith(f":{version}")


def test_the_build_context_has_what_is_copied_and_no_more():
    patterns = [line for line in (ROOT / ".dockerignore").read_text().splitlines() if line[0] != "#"]
    context = exclude_paths(str(ROOT), patterns) - {".dockerignore"}
    copies = re.findall(r"^COPY (?!--from)(.*) \S+$", "".join(map(Path.read_text, DOCKERFILES)), re.M)
    assert {path.split("/")[0] for path in context} == set(" ".join(copies).split())
    assert not [path for path in context if "__pycache__" in path or path.startswith("plugin/target")]


def test_the_sidecar_image_copies_all_that_the_wheel_is_made_of():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    copied = " ".join(re.findall(r"^COPY (.*)", dockerfile("sidecar"), re.M)).split()
    metadata = [project["project"]["readme"], *project["project"].get("license-files", ())]
    assert {*wheel["packages"], *wheel["force-include"], *metadata} <= set(copied)


@pytest.mark.parametrize("name", ["sidecar", "setup", "setup-opensearch"])
def test_bokhap_takes_the_arguments_that_a_container_gives_it(name):
    default = json.loads(re.search(r"^CMD (.*)", dockerfile(name), re.M)[1])
    command, *arguments = SERVICES[name].get("command", default)
    parsed = load_command(command).make_context(command, list(arguments))
    assert set(arguments[1::2]) <= set(parsed.params.values())


def test_the_sidecar_health_check_tells_up_from_down(sidecar):
    assert passes(health_check("sidecar"), urlsplit(sidecar.url).port)
    assert not passes(health_check("sidecar"), free_port())


@pytest.mark.engine
def test_the_engine_health_check_tells_up_from_down(node):
    assert passes(health_check(node.engine.name), node.port)
    assert not passes(health_check(node.engine.name), free_port())
