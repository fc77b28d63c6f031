"""Writes the report on its own, for `size`."""

from contextlib import suppress
from pathlib import Path

from paramcad.errors import ExportError


def write_report(text: str, path: Path) -> None:
    """All at once, so that a failure leaves any earlier report whole."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise ExportError(f"{path}: a report is HTML; name it {path.stem or 'report'}.html")
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise ExportError(f"{path}: it cannot be written ({error.strerror}); pick another place") from None
