"""Rewrites analysis/hanja-readings.txt: `python scripts/hanja_readings.py Unihan_Readings.txt`."""

import sys
from collections import defaultdict
from pathlib import Path

TABLE = Path(__file__).parent.parent / "analyzer_service" / "analysis" / "hanja-readings.txt"
HEADER = """\
# A Hangul syllable, then the Hanja that are most often read so.
# Computed from the kHangul field of the Unihan database, © Unicode, Inc.; its licence is in NOTICE.md.
"""


def usual_reading(readings: list[str]) -> str:
    """The one taught in school (E), else one of KS X 1001 (0); a word-initial form (이 for 리) comes last."""
    return min(readings, key=lambda each: ("E" not in each, "0" not in each, not "라" <= each[0] < "마"))[0]


def main(unihan: Path) -> None:
    by_sound: defaultdict[str, str] = defaultdict(str)
    for line in unihan.read_text(encoding="utf-8").splitlines():
        if line.startswith("U+") and "\tkHangul\t" in line:
            code, _, *readings = line.split()
            by_sound[usual_reading(readings)] += chr(int(code[2:], 16))
    rows = (f"{sound} {hanja}\n" for sound, hanja in sorted(by_sound.items()))
    TABLE.write_text(HEADER + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
