"""The folder of public data that docs/benchmarks.md describes."""

import argparse
from pathlib import Path

from analyzer_service.evaluation.collections import Collection, open_collection


def add_data_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=_folder, required=True, metavar="DIR", help="see docs/benchmarks.md")


def _folder(text: str) -> Path:
    if not (Path(text) / "retrieval").is_dir():
        raise argparse.ArgumentTypeError(f"{text} has no folder named retrieval")
    return Path(text)


def collections(data: Path) -> list[Collection]:
    folders = (folder for folder in sorted((data / "retrieval").iterdir()) if folder.is_dir())
    # No query here is a document, and the peers' runs keep every hit.
    return [open_collection(folder, drop_own_id=False) for folder in folders]
