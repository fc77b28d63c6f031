"""Builds in a process of its own, so that the page outlives a crash of the kernel: python -m paramcad.ui.worker OUT.

It reads a design as JSON, and prints a line of JSON for each step and for any refusal.
"""

import json
import sys

import paramcad
from paramcad.cli.commands import prepare_process


def _tell(kind: str, text: str) -> None:
    print("\n" + json.dumps({kind: text}), flush=True)


if __name__ == "__main__":
    prepare_process()
    try:
        paramcad.build(json.load(sys.stdin), sys.argv[1], progress=lambda step: _tell("step", step))
    except paramcad.ParamcadError as error:
        _tell("error", str(error))
        sys.exit(2)
