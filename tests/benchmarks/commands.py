"""Times the commands against importing CadQuery in the same run. Needs a Unix, for the peak memory."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 3
MINIMAL = Path(__file__).parents[2] / "assemblies" / "minimal.toml"


def run(*arguments):
    """Seconds, and the peak memory of its largest process in GB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"python {' '.join(map(str, arguments))} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def main():
    with tempfile.TemporaryDirectory() as out:
        jobs = {
            "import cadquery": (["-c", "import cadquery"], None),
            "size minimal.toml": (["-m", "paramcad", "size", MINIMAL], 0.5),
            "build minimal.toml": (["-m", "paramcad", "build", MINIMAL, "--out", out], 6),
        }
        for name in ("pump_reducer", "flying_car", "baja_epicyclic", "drag_gearbox"):
            jobs[f"build {name}"] = (["-m", "paramcad", "build", MINIMAL.with_stem(name), "--out", out], 15)
        run("-c", "import cadquery")  # warms the disk cache
        rounds = [[run(*arguments) for arguments, _ in jobs.values()] for _ in range(ROUNDS)]
    seconds = [statistics.median(each[job][0] for each in rounds) for job in range(len(jobs))]
    print(f"{'median of ' + str(ROUNDS):22}{'seconds':>9}{'ratio':>8}{'target':>8}{'peak GB':>9}")
    for job, (name, (_, target)) in enumerate(jobs.items()):
        memory = max(each[job][1] for each in rounds)
        print(f"{name:22}{seconds[job]:9.2f}{seconds[job] / seconds[0]:8.2f}{target or '':>8}{memory:9.2f}")


if __name__ == "__main__":
    main()
