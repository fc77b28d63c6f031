import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import reference

import paramcad
from paramcad.catalog.table import rows

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_key_reference_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_python_examples_run(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    assert [link for link in re.findall(r"\]\(([^)#:]+)[)#]", text) if not (page.parent / link).exists()] == []
    monkeypatch.chdir(tmp_path)
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(code, {})


def test_the_tutorials_stage_fails_as_stated_and_passes_when_left_to_be_sized():
    (added,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.S)
    design = tomllib.loads((ROOT / "assemblies/minimal.toml").read_text(encoding="utf-8") + added)
    assert not paramcad.size(design).ok
    del design["stage"][1]["module"], design["stage"][1]["face_width"]
    assert paramcad.size(design).ok


def test_every_material_and_public_name_is_documented():
    materials, api = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("materials.md", "python.md"))
    assert [
        row["name"] for table in ("materials", "gear_materials") for row in rows(table) if row["name"] not in materials
    ] == []
    assert [name for name in (*paramcad.__all__, *paramcad.parts.__all__) if f"`{name}" not in api] == []


def test_a_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    code = "import paramcad.cli as c, sys; assert 'site' in c.__file__; c.main()"
    for arguments in (["new", "box.toml"], ["size", "box.toml"]):
        subprocess.run([sys.executable, "-c", code, *arguments], cwd=site, check=True, capture_output=True)
    assert (site / "paramcad/examples/parts/spur_gear.toml").exists()
