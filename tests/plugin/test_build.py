"""What the build script refuses before it needs Maven or a network."""

import re
import subprocess
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from analyzer_service.analysis.streams import STREAM_WEIGHTS
from localnode.engines import plugin_zip

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["opensearch"], "usage"),
        (["opensearch", "3"], "exact version"),
        (["../opensearch", "3.6.0"], "exact version"),
        (["elasticsearch", "7.17.0"], "only for elasticsearch 8 and 9"),
        (["elasticsearch", "8.19.21", "^8.19.0"], "give no range"),
        (["opensearch", "3.6.0", "3.x"], "a range is"),
    ],
)
def test_a_wrong_engine_is_refused_with_advice(arguments, advice):
    finished = subprocess.run([CHECKOUT / "plugin/build.sh", *arguments], capture_output=True, text=True)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert advice in finished.stderr


@pytest.mark.engine
def test_an_opensearch_zip_fits_every_patch_release(engine):
    with zipfile.ZipFile(plugin_zip(engine)) as plugin:
        last_line = plugin.read("plugin-descriptor.properties").decode().splitlines()[-1]
    minor = engine.version.rpartition(".")[0]
    ranged, exact = f'dependencies={{ opensearch: "~{minor}.0" }}', f"elasticsearch.version={engine.version}"
    assert last_line == (ranged if engine.name == "opensearch" else exact)


def test_the_plugin_ranks_by_the_analyzers_weights():
    source = (CHECKOUT / "plugin/src/core/bokhap/ranking/RankingStream.java").read_text(encoding="utf-8")
    weights = {name.lower(): float(weight) for name, weight in re.findall(r"(\w+)\(.*, ([\d.]+)f\)", source)}
    assert {"components": 1} | weights == STREAM_WEIGHTS


def test_the_plugin_has_the_packages_version():
    package = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert ElementTree.parse(CHECKOUT / "plugin/pom.xml").findtext("{*}version") == package
