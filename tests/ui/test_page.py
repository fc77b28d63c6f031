"""The page, in a real browser."""

import http.client
import io
import os
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import cadquery as cq
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from serving import field, serving

import paramcad
from paramcad.cli.examples import shipped

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(folder := tmp_path_factory.mktemp("ui")) as (address, process):
        yield address, folder, process


@pytest.fixture
def page(browser, server):
    page, troubles = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on(
        "request", lambda request: request.url.startswith((server[0], "blob:", "data:")) or troubles.append(request.url)
    )
    page.on("pageerror", troubles.append)
    page.goto(server[0])
    expect(page.locator(".verdict")).to_contain_text("Start with")
    yield page
    page.close()
    assert troubles == []


def shot(page, name):
    if folder := os.environ.get("PARAMCAD_SCREENSHOTS"):
        page.wait_for_timeout(700)
        page.screenshot(path=Path(folder, f"{name}.png"))


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def example(page, name):
    click(page, "Examples")
    page.locator(".q-menu").get_by_text(name, exact=True).click()


def changes(page, action):
    """Whether the 3D view does."""

    def picture():
        return np.array(Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("L"), int)

    before = picture()
    action()
    return any(page.wait_for_timeout(300) or (abs(picture() - before) > 25).mean() > 0.002 for _ in range(40))


def test_from_a_blank_duty_to_a_step_file(page, server):
    verdict = page.locator(".verdict")
    shot(page, "1blank")
    for key, text in {"input.speed": "1450 rpm", "output.ratio": "3", "input.power": "1"}.items():
        field(page, key).fill(text)
    expect(page.locator(".q-field--error")).to_contain_text("unit")
    expect(page.locator(".q-field--error input")).to_have_attribute("data-key", "input.power")
    shot(page, "2error")
    field(page, "input.power").fill("1 kW")
    expect(verdict).to_contain_text("checks pass")

    click(page, "Stages", "tab")
    teeth = field(page, "stage[1].teeth").get_attribute("placeholder")
    for key in ("teeth", "module", "treatment", "hardness", "grade"):
        click(page, f"Pin stage[1].{key}")
    expect(field(page, "stage[1].teeth")).to_have_value(teeth)
    field(page, "stage[1].face_width").fill("4 mm")
    expect(verdict).to_contain_text("checks fail")
    expect(page.locator("tbody tr").first).to_contain_text("FAIL")
    shot(page, "3failing")
    field(page, "stage[1].face_width").fill("")
    expect(verdict).to_contain_text("checks pass")
    shot(page, "4stages")
    click(page, "Charts", "tab")
    click(page, "Shafts", "tab")
    expect(page.locator(".charts svg")).to_have_count(5)
    shot(page, "5charts")

    click(page, "Build")
    expect(verdict).to_contain_text("Built:", timeout=240_000)
    page.wait_for_timeout(2000)
    click(page, "Housing", "tab")
    shot(page, "6built")
    assert changes(page, lambda: page.get_by_text("Hide housing").click())
    assert changes(page, lambda: page.get_by_text("Run", exact=True).click())
    page.get_by_text("Run", exact=True).click()
    page.locator("canvas").click()
    expect(page.locator(".part-data")).to_contain_text("kg")
    shot(page, "7picked")
    assert changes(page, lambda: page.locator(".q-slider").click())
    shot(page, "8exploded")
    page.get_by_label("Part", exact=True).click()
    page.get_by_role("option", name="stage1_driven", exact=True).click()
    expect(page.locator(".part-data")).to_contain_text("round")
    with page.expect_download() as step:
        click(page, "step")
    step.value.save_as(server[1] / "got.step")
    assert cq.importers.importStep(str(server[1] / "got.step")).val().isValid()
    with page.expect_download() as whole:
        click(page, "Zip")
    assert {"assembly.step", "drawings.pdf", "parts/stage1_driven.step"} <= set(
        zipfile.ZipFile(whole.value.path()).namelist()
    )

    click(page, "Save")
    expect(page.get_by_text("Saved design.toml")).to_be_visible()
    assert paramcad.load(server[1] / "design.toml").tables.stage[0].teeth == tuple(map(int, teeth.split(",")))
    (server[1] / "design.toml").write_text("# theirs")
    click(page, "Save")
    expect(page.get_by_text("has changed on disk")).to_be_visible()
    assert (server[1] / "design.toml").read_text() == "# theirs"


def test_the_page_outlives_a_cancelled_build_and_a_crashed_one(page, server):
    example(page, "textbook_pair")
    for stop in ("cancel", "crash"):
        click(page, "Build")
        expect(page.locator(".progress")).to_contain_text("Building")
        if stop == "cancel":
            click(page, "Cancel")
        else:
            children = Path(f"/proc/{server[2].pid}/task/{server[2].pid}/children")
            if not children.exists():
                return
            (worker,) = (
                pid for pid in children.read_text().split() if b"ui.worker" in Path(f"/proc/{pid}/cmdline").read_bytes()
            )
            os.kill(int(worker), signal.SIGSEGV)
            expect(page.get_by_text("The build stopped dead")).to_be_visible()
        expect(page.locator(".progress")).to_be_hidden()
    field(page, "input.speed").fill("fast")
    expect(page.locator(".verdict")).to_contain_text("input.speed")


@pytest.mark.parametrize("name", ["baja_epicyclic", "shaft", "two_speed"])
def test_every_step_of_an_example_opens_and_it_saves_unchanged(name, page, server):
    example(page, name)
    expect(page.locator(".verdict")).to_contain_text("checks pass")
    for tab in page.locator(".q-tabs").first.get_by_role("tab").all():
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")
        shot(page, f"{name}_{tab.inner_text()}")
    expect(page.get_by_label("TOML")).to_have_value(shipped()[name].read_text(encoding="utf-8"))
    click(page, "Save")
    expect(page.get_by_text(f"Saved {name}.toml")).to_be_visible()
    assert (server[1] / f"{name}.toml").read_bytes() == shipped()[name].read_bytes()


def test_other_hosts_and_origins_are_refused(server):
    own = server[0].split("/")[2]

    def status(path="/", **headers):
        (connection := http.client.HTTPConnection(own)).request("GET", path, headers=headers)
        return connection.getresponse().status

    socket = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
    upgrade = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "A" * 22 + "==",
    }
    assert (status(), status(Origin=f"http://{own}"), status(socket, **upgrade)) == (200, 200, 101)
    assert status(Host="other.example") == status(Origin="http://other.example") == 403
    assert status(socket, Origin="http://other.example", **upgrade) == 403


def test_a_file_outside_the_folder_is_refused_at_the_start(tmp_path):
    run = subprocess.run(
        [sys.executable, "-m", "paramcad", "ui", shipped()["minimal"]], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 2 and "outside the folder" in run.stderr
