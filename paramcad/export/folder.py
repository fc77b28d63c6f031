"""Replaces an export all at once, and touches only files that paramcad wrote.

New files are written to a staging folder. Then a journal is written, the old files are moved aside and
the new ones moved in. If that is cut short, it is undone at once, or else by the next build.
"""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from paramcad.errors import ExportError

MANIFEST = ".paramcad-files.json"
_WORK = ".paramcad-work"


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Yields the folder to write in. What is written there replaces the export if the block succeeds."""
    work, existed = folder / _WORK, folder.is_dir()
    try:
        _undo(folder)
        (work / "new").mkdir(parents=True)
        yield work / "new"
        _commit(folder)
    except OSError as error:
        cause = error.strerror or str(error)
        raise ExportError(
            f"{folder}: the export cannot be written ({cause}); free some space, or pick another folder with --out"
        ) from None
    finally:
        with suppress(OSError):
            _undo(folder)
            if not existed:
                folder.rmdir()


def listed_files(folder: Path) -> list[Path]:
    """Those of the export that is there."""
    return [folder / name for name in _listed(folder, folder / MANIFEST) if (folder / name).is_file()]


def _commit(folder: Path) -> None:
    work = folder / _WORK
    new = sorted(path.relative_to(work / "new").as_posix() for path in (work / "new").rglob("*") if path.is_file())
    old = [name for name in _listed(folder, folder / MANIFEST) if (folder / name).is_file()]
    if foreign := [name for name in new if name not in old and (folder / name).exists()]:
        raise ExportError(
            f"{folder / foreign[0]}: paramcad did not write this file, "
            "so will not replace it; move it, or pick another folder with --out"
        )
    (work / "new" / MANIFEST).write_text(json.dumps(new, indent=0), encoding="utf-8")
    # results.json leaves first and comes last, so a folder that has one is whole.
    old = sorted([*old, *([MANIFEST] if (folder / MANIFEST).exists() else [])], key=lambda name: name != "results.json")
    new = sorted([*new, MANIFEST], key=lambda name: name == "results.json")
    (work / "journal").write_text(json.dumps([name for name in new if name not in old]), encoding="utf-8")
    for name in old:
        _move(folder / name, work / "old" / name)
    for name in new:
        _move(work / "new" / name, folder / name)
    (work / "journal").unlink()
    for parent in {(folder / name).parent for name in old} - {folder}:
        with suppress(OSError):
            parent.rmdir()


def _undo(folder: Path) -> None:
    work = folder / _WORK
    if (work / "journal").exists():
        for name in _listed(folder, work / "journal"):
            (folder / name).unlink(missing_ok=True)
        for path in [path for path in (work / "old").rglob("*") if path.is_file()]:
            _move(path, folder / path.relative_to(work / "old"))
    if work.exists():
        shutil.rmtree(work)


def _listed(folder: Path, listing: Path) -> list[str]:
    """Names that would lead out of the folder are ignored: a listing can be edited."""
    try:
        names = json.loads(listing.read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return []
    names = [name for name in names if isinstance(name, str)] if isinstance(names, list) else []
    return [
        name
        for name in names
        if not PurePosixPath(name).is_absolute() and folder.resolve() in (folder / name).resolve().parents
    ]


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
