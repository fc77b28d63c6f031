"""The commands. Exit 0: every check passes. Exit 1: a check fails. Exit 2: bad input."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

import paramcad
from paramcad.cli import display, examples

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
File = Annotated[Path, typer.Argument(help="The design file.", show_default=False)]
Every = Annotated[bool, typer.Option("--all", help="List every check, not just the weakest.")]


def _show_version(asked: bool) -> None:
    if asked:
        print(f"paramcad {version('paramcad')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """From a duty to a whole, proven gearbox."""


@app.command()
def new(
    file: File, example: Annotated[str, typer.Option("--from", help="Start from this example.")] = "starter"
) -> None:
    """Write a commented starter file."""
    with _refusals():
        examples.write(example, file)
    display.say(f"Wrote {file}. Edit it, then run: paramcad build {file}")


@app.command()
def size(
    file: File,
    as_json: Annotated[bool, typer.Option("--json", help="Print the content of results.json.")] = False,
    report: Annotated[Path | None, typer.Option(help="Also write the report to this HTML file.")] = None,
    every: Every = False,
) -> None:
    """Size and check a design, with no CAD."""
    with _refusals():
        results = paramcad.size(_load(file), report=report)
    if as_json:
        print(results.to_json())
    else:
        display.show(results, every)
    raise typer.Exit(int(not results.ok))


@app.command()
def build(
    file: File,
    out: Annotated[Path | None, typer.Option(help="The export folder. [default: exports/<file stem>]")] = None,
    every: Every = False,
) -> None:
    """Size, build, prove and export a design."""
    with _refusals():
        design = _load(file)
        with display.progress() as tell:
            results = paramcad.build(design, out, progress=tell)
    display.show(results, every)
    raise typer.Exit(int(not results.ok))


def _load(file: Path) -> paramcad.Design:
    design = paramcad.load(file)
    for notice in design.notices:
        display.complain(f"note: {file}: {notice}")
    return design


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except paramcad.ParamcadError as error:
        display.complain(f"error: {error}")
        raise typer.Exit(2) from None


def main() -> None:
    gc.set_threshold(200_000)  # the kernel's import leaves a million objects that each full collection would walk
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # an old Windows console has no code for every symbol
    app(prog_name="paramcad")
