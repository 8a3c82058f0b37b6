"""Engines refuse to run as root, so under root a node runs as `nobody`."""

import os
import pwd
import stat
import tempfile
from pathlib import Path
from typing import Any


def node_account() -> dict[str, Any]:
    """Arguments that make `subprocess` run a command as the node's user."""
    if os.geteuid() != 0:
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def node_can_reach(folder: Path) -> bool:
    if not node_account():
        return True
    folder = folder.resolve()
    return all(part.stat().st_mode & stat.S_IXOTH for part in (folder, *folder.parents))


def new_node_folder() -> Path:
    """A temporary folder that the node's user can get to, which root's TMPDIR may not be."""
    usual = Path(tempfile.gettempdir())
    return Path(tempfile.mkdtemp(prefix="bokhap-node-", dir=usual if node_can_reach(usual) else "/tmp"))


def give_to_node(folder: Path) -> None:
    """Hands over the folder, but not the files that it shares with the cache by hard link."""
    if account := node_account():
        for path in (folder, *folder.rglob("*")):
            if path.is_dir() or path.lstat().st_nlink == 1:
                os.chown(path, account["user"], account["group"], follow_symlinks=False)
