"""The engines that can be run: their distributions, their Java and their plugin zips."""

import functools
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from localnode.accounts import node_can_reach
from localnode.process import LocalNodeError

CHECKOUT = Path(__file__).resolve().parent.parent
_COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy"
_JDK_PLACES = ("usr/lib/jvm/*", "Library/Java/JavaVirtualMachines/*/Contents/Home")


@dataclass(frozen=True)
class Engine:
    name: str
    version: str
    oldest_java: int
    newest_java: int | None = None

    def __str__(self) -> str:
        return f"{self.name}-{self.version}"

    @property
    def variable_prefix(self) -> str:
        return "ES" if self.name == "elasticsearch" else "OPENSEARCH"

    def java_home(self) -> Path | None:
        """The oldest installed JDK that this engine runs on."""
        for major, home in _installed_jdks():
            if self.oldest_java <= major <= (self.newest_java or major):
                return home
        return None

    def missing_tool(self) -> str | None:
        """What this machine lacks to run the engine, if anything."""
        if self.java_home() is None:
            newest = f"to {self.newest_java}" if self.newest_java else "or later"
            return f"{self} needs Java {self.oldest_java} {newest}: install it or set JAVA_HOME"
        return None if shutil.which("mvn") else f"{self} is fetched with Maven, and mvn is not on PATH"

    def distribution(self) -> Path:
        """The unpacked distribution, fetched once into the cache."""
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "bokhap" / "engines"
        home = cache / str(self)
        if not home.exists():
            cache.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                self._fetch(Path(scratch))
                try:
                    (Path(scratch) / str(self)).rename(home)
                except OSError:
                    if not home.exists():  # otherwise another run was quicker
                        raise
        return home

    def _fetch(self, folder: Path) -> None:
        artifact = f"org.{self.name}.distribution.integ-test-zip:{self.name}:{self.version}:zip"
        run(["mvn", "-q", "-B", _COPY_GOAL, f"-Dartifact={artifact}", f"-DoutputDirectory={folder}"], folder)
        with zipfile.ZipFile(folder / f"{self}.zip") as archive:
            archive.extractall(folder)
        for path in folder.rglob("*"):
            path.chmod(0o755 if path.is_dir() or path.parent.name == "bin" else 0o644)


ENGINES = (
    Engine("elasticsearch", "8.19.21", oldest_java=17),
    Engine("opensearch", "3.6.0", oldest_java=21),
    # It needs the security manager, which Java 24 removed.
    Engine("opensearch", "2.19.6", oldest_java=17, newest_java=23),
    Engine("elasticsearch", "9.5.3", oldest_java=21),
)


def find_engine(name: Engine | str) -> Engine:
    """The first engine whose name starts so: `opensearch` is 3.6.0, `opensearch-2` is 2.19.6."""
    if isinstance(name, Engine):
        return name
    for engine in ENGINES:
        if str(engine).startswith(name):
            return engine
    raise LocalNodeError(f"unknown engine {name!r}: choose from {', '.join(map(str, ENGINES))}")


@functools.cache
def plugin_zip(engine: Engine) -> Path:
    """Builds the plugin for this engine, which is quick when it is up to date."""
    run([str(CHECKOUT / "plugin" / "build.sh"), engine.name, engine.version], CHECKOUT)
    return CHECKOUT / "dist" / f"bokhap-{engine}.zip"


def run(command: list[str], folder: Path, **options: object) -> str:
    finished = subprocess.run(  # type: ignore[call-overload]
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )
    if finished.returncode:
        raise LocalNodeError(f"{Path(command[0]).name} failed:\n{finished.stdout[-4000:]}")
    return str(finished.stdout)


@functools.cache
def _installed_jdks() -> list[tuple[int, Path]]:
    homes = [home for pattern in _JDK_PLACES for home in Path("/").glob(pattern)]
    homes += Path.home().glob(".sdkman/candidates/java/*")
    homes += [Path(value) for name, value in os.environ.items() if "JAVA_HOME" in name and value]
    if java := shutil.which("java"):
        homes.append(Path(java).resolve().parent.parent)
    found = set()
    for home in map(Path.resolve, homes):
        release = home / "release"
        match = release.is_file() and re.search(r'JAVA_VERSION="(\d+)', release.read_text())
        if match and node_can_reach(home):
            found.add((int(match[1]), home))
    return sorted(found)
