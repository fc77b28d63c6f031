"""`paramcad ui` as a user starts it."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def serving(folder, *arguments):
    """Yields its address and its process."""
    environment = {name: value for name, value in os.environ.items() if "PYTEST" not in name}  # NiceGUI looks for that
    environment["PYTHONPATH"] = str(Path(__file__).parents[1])
    command = [sys.executable, "-m", "paramcad", "ui", "--no-browser", "--port", "0", *arguments]
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http\S+", process.stdout.readline())[0], process
        finally:
            process.terminate()


def field(page, key):
    return page.locator(f'input[data-key="{key}"]')
