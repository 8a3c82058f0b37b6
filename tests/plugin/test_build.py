"""What the build script refuses before it needs Maven or a network."""

import subprocess
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["opensearch"], "usage"),
        (["opensearch", "3"], "exact version"),
        (["../opensearch", "3.6.0"], "exact version"),
        (["elasticsearch", "7.17.0"], "only for elasticsearch 8 and 9"),
    ],
)
def test_a_wrong_engine_is_refused_with_advice(arguments, advice):
    finished = subprocess.run([CHECKOUT / "plugin/build.sh", *arguments], capture_output=True, text=True)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert advice in finished.stderr


def test_the_plugin_has_the_packages_version():
    package = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert ElementTree.parse(CHECKOUT / "plugin/pom.xml").findtext("{*}version") == package
