"""Telling UTF-8, CP949 and UTF-16 apart, and text from files that are not text."""

import codecs
import re

from analyzer_service.inputs.code_pages import is_korean, likeliest_code_page

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
ZIP = "a ZIP archive or an Office file (xlsx, docx, hwpx)"
PARQUET = "a Parquet file"
_BINARY_FORMATS = (
    (rb"PK\x03\x04", ZIP),
    (rb"\xd0\xcf\x11\xe0", "an Office or Hancom file (xls, doc, hwp)"),
    (rb"%PDF-\d", "a PDF file"),
    (rb"PAR1\x15", PARQUET),
    (rb"BZh\d1AY&SY", "a bzip2 archive"),
    (rb"\xfd7zXZ", "an xz archive"),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive"),
)
_HANGUL = re.compile("[가-힣ᄀ-ᇿ]")
_UNUSUAL = re.compile("[^\t\n\r -~가-힣ᄀ-ᇿ]+")
_LONG_UTF8_CHARACTER = re.compile("[\u0800-\ufffc\U00010000-\U0010ffff]")
_LONE_ACCENTED_WORD = re.compile(rb"(?<![A-Za-z])(?:[\xc3-\xc8][\xa1-\xbf])+(?![A-Za-z])")
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x1a]")


def binary_format(head: bytes) -> str | None:
    """What the file is, if its first bytes show that it is not text."""
    return next((name for signature, name in _BINARY_FORMATS if re.match(signature, head)), None)


def declared_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark gives, or UTF-16 where the first bytes read best as that."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if b"\0" not in head and (b"\n" in head or _decodes(head, "utf-8") or _decodes(head, "cp949")):
        return None
    wide = max(("utf-16-le", "utf-16-be"), key=lambda name: _usual_bytes(head, name))
    if _usual_bytes(head, wide) > max(
        len(head) // 2, _usual_bytes(head, "utf-8"), _usual_bytes(head, "cp949")
    ):
        return wide
    # Other scripts show by their line ends. In 8-bit text a NUL may precede one, but does not follow it.
    if len(head) % 2 == 0 and head.endswith(b"\n\0"):
        return "utf-16-le"
    has_lines = "\n" in head.decode(wide, "replace")
    return wide if has_lines and 4 * len(_CONTROL_BYTE.findall(head)) > len(head) else None


def evident_encoding(block: bytes) -> str | None:
    """UTF-8 or CP949, or None while the bytes leave it open: `c3 a5` is both å and 책."""
    if block.isascii():
        return None
    try:
        text = block.decode("utf-8")
    except UnicodeDecodeError:
        return "utf-8" if _is_damaged_utf8(block) else "cp949" if is_korean(block) else None
    return "utf-8" if _HANGUL.search(text) or not _decodes(block, "cp949") else None


def likelier_encoding(block: bytes) -> str:
    """For bytes that leave it open."""
    if not _decodes(block, "utf-8"):
        return likeliest_code_page(block) or "utf-8"
    # Accented letters outside any Latin word are Korean, as ġŲ is 치킨.
    return "cp949" if _LONE_ACCENTED_WORD.sub(b"", block).isascii() else "utf-8"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _usual_bytes(head: bytes, encoding: str) -> int:
    """How many of the bytes read as ASCII or Hangul."""
    return len(_UNUSUAL.sub("", head.decode(encoding, "replace")).encode(encoding, "ignore"))


def _is_damaged_utf8(block: bytes) -> bool:
    text = block.decode("utf-8", "replace")
    if len(_LONG_UTF8_CHARACTER.findall(text)) <= text.count("\ufffd"):
        return False
    return not _decodes(block, "cp949")
