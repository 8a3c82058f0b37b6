"""What tests of every part share."""

import os
import subprocess
import sys

import pytest


def skip_unless(available, reason):
    """A missing tool is a skip on a user's machine and a failure in CI."""
    if available:
        return
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def bokhap(*arguments, stdin=None, env=None, timeout=300):
    """Runs the real command and returns the finished process, with its output as text."""
    return subprocess.run(
        [sys.executable, "-m", "analyzer_service", *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, **(env or {})},
        timeout=timeout,
    )
