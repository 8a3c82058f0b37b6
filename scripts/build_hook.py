"""Puts the compiled analysis loop into wheels and editable installs, wherever a C compiler works."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileCore(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self._built = Path(tempfile.mkdtemp(prefix="bokhap-core-"))
        if version == "editable":
            # A module compiled from older source would hide the new source.
            for stale in (root / "analyzer_service").rglob("*.so"):
                stale.unlink()
        if subprocess.call([sys.executable, root / "scripts" / "compile_core.py", self._built]):
            self.app.display_warning("bokhap could not compile its analysis loop, and will run it slowly")
        elif version == "editable":
            for module in self._built.rglob("*.so"):
                shutil.copy(module, root / module.relative_to(self._built))
        else:
            for module in self._built.rglob("*.so"):
                build_data["force_include"][str(module)] = module.relative_to(self._built).as_posix()
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._built)
