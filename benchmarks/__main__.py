"""Finding, ranking, speed, index size and memory beside Nori, in turn. Run it on a quiet machine."""

import argparse
import subprocess
import sys

from benchmarks.data import add_data_option


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add_data_option(parser)
    data = str(parser.parse_args().data)
    # Each has a process of its own, so that neither measures what the other left in memory.
    for name in ("finding", "ranking", "speed"):
        if status := subprocess.call([sys.executable, "-m", f"benchmarks.{name}", "--data", data]):
            sys.exit(status)


if __name__ == "__main__":
    main()
