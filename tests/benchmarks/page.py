"""Times the page, from the last key of an edit to its new checks, in a real browser."""

import shutil
import statistics
import tempfile
import time

from playwright.sync_api import sync_playwright
from serving import field, serving

from paramcad.cli.examples import shipped

CHECKS = "document.querySelector('tbody').innerText"

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    shutil.copy(shipped()["minimal"], folder)
    with serving(folder, "minimal.toml") as (address, _):
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(address)
        page.locator(".verdict.pass").wait_for()
        seconds = []
        for power in (2, 4, 5.5, 1.5, 7.5, 2.2, 11, 3.3, 0.75):
            before = page.evaluate(CHECKS)
            field(page, "input.power").fill(f"{power} kW")
            start = time.perf_counter()
            page.wait_for_function(f"before => {CHECKS} != before", arg=before, polling=10)
            seconds.append(time.perf_counter() - start)
print(f"an edit to minimal.toml: median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s; target 0.5 s")
