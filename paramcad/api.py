"""load, size and build."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from paramcad.design.reader import Design, from_tables, read
from paramcad.results import Results, results_of
from paramcad.sizing.dispatch import lay_out

Source = Design | Mapping[str, Any] | str | os.PathLike[str]


def load(source: Source) -> Design:
    """Read and check a design: a file's path, or a dict shaped like the file. Raises DesignError."""
    if isinstance(source, Design):
        return source
    if isinstance(source, Mapping):
        return from_tables(source, Path())
    return read(Path(source))


def size(design: Source, *, report: str | os.PathLike[str] | None = None) -> Results:
    """Size what the design leaves out and check everything, with no CAD. A failed check does not raise.

    `report` names an HTML file to write.
    """
    loaded = load(design)
    layout = lay_out(loaded)
    results = results_of(loaded.title, layout.record)
    if report is not None:
        from paramcad.report.file import write_report
        from paramcad.report.page import render

        write_report(render(loaded, layout, results), Path(report))
    return results


def build(
    design: Source, out: str | os.PathLike[str] | None = None, *, progress: Callable[[str], None] | None = None
) -> Results:
    """Size, build, measure and export to `out`: by default exports/<the file's stem>.

    `progress` is told of each step as it starts. The files are written even if a check fails.
    """
    loaded, tell = load(design), progress or (lambda step: None)
    tell("Sizing")
    layout = lay_out(loaded)
    tell("Loading the CAD kernel")
    import paramcad.solids  # noqa: F401  (first, so that a missing system library is named)
    from paramcad.export.everything import export

    return export(
        loaded, layout, Path("exports", Path(loaded.file).stem or "design") if out is None else Path(out), tell
    )
