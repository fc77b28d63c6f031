"""A user's text file, in whatever encoding it was saved."""

import codecs
from pathlib import Path

from paramcad.errors import DesignError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, largest: int, what: str, if_missing: str) -> tuple[str, tuple[str, ...]]:
    """Its text with plain line ends, and what had to be assumed. `what` names the kind of file wanted."""
    try:
        if path.exists() and not path.is_file() and not path.is_fifo():
            raise DesignError(f"it is not a file; name {what}")
        with path.open("rb") as stream:
            data = stream.read(largest + 1)
    except FileNotFoundError:
        raise DesignError(f"no such file; {if_missing}") from None
    except (OSError, ValueError) as error:
        raise DesignError(f"it cannot be read ({getattr(error, 'strerror', error)}); name {what}") from None
    if len(data) > largest:
        raise DesignError(f"it is over {largest // 1024} KiB, too large for {what}; name a smaller file")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise DesignError(f"it is a spreadsheet or a document, not a text file; name {what}, saved as plain text")
    text, notices = decoded(data)
    if "\x00" in (text := text.lstrip("\ufeff").rstrip("\x1a\x00")):
        raise DesignError(f"it is not a text file; name {what}, or save this one as plain text")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notices


def decoded(data: bytes) -> tuple[str, tuple[str, ...]]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding), ()
    except UnicodeDecodeError:
        pass
    try:
        return data.decode("cp1252"), (
            "it is not UTF-8, so it was read as Windows-1252; if accents look wrong, save it as UTF-8",
        )
    except UnicodeDecodeError:
        raise DesignError("it is not text in a known encoding; save it as UTF-8") from None
