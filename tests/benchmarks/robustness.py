"""Sizes or builds seeded duties, and lists each that does not pass: robustness.py size|build FIRST LAST [STEP].

A sized one is sized again from its written design, and must give the same.
"""

import sys
import tempfile
import time
import tomllib
import traceback
from collections import Counter

from duties import any_duty

import paramcad
from paramcad.cli.commands import prepare_process
from paramcad.design.writer import dumps


def outcome(design, building):
    try:
        with tempfile.TemporaryDirectory() as folder:
            results = paramcad.build(design, folder) if building else paramcad.size(design)
    except paramcad.ParamcadError as error:
        return "refused", str(error)
    if not results.ok:
        return "fails a check", "; ".join(
            f"{check.id} {check.margin:.2f}" for check in results.checks[:4] if not check.ok
        )
    if building:
        return ("no envelope", "") if any(each.id == "envelope" for each in results.warnings) else ("passes", "")
    try:
        again = paramcad.size(tomllib.loads(dumps(design, results.sized))).values
    except paramcad.DesignError as error:
        return "rebuilds differently", str(error)
    changed = [
        name
        for name, each in results.values.items()
        if name not in again or abs(again[name].value - each.value) > 1e-6 * max(abs(each.value), 1)
    ]
    return ("rebuilds differently", changed[0]) if changed else ("passes", "")


if __name__ == "__main__":
    prepare_process()
    counts, slowest = Counter(), 0.0
    for seed in range(*map(int, sys.argv[2:])):
        design, start = any_duty(seed), time.perf_counter()
        try:
            kind, detail = outcome(design, sys.argv[1] == "build")
        except Exception:
            kind, detail = "TRACEBACK", traceback.format_exc(-2).replace("\n", " ")
        counts[kind] += 1
        print(seed, file=sys.stderr, end="\r")
        slowest = max(slowest, time.perf_counter() - start)
        if kind != "passes":
            stages = "+".join(stage["kind"] for stage in design.get("stage", ())) or "free"
            print(
                seed,
                design.get("process", ""),
                stages,
                *list(design["input"].values())[:2],
                design.get("output", {}).get("ratio", ""),
                f"{kind}: {detail}",
                flush=True,
            )
    print(dict(counts), f"slowest {slowest:.1f} s")
