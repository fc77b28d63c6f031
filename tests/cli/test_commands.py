import json
import subprocess
import sys

import pytest
import tomlkit
from support import changed, gear
from typer.testing import CliRunner

from paramcad.cli.commands import app


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, design=None):
        if design:
            (tmp_path / arguments[1]).write_text(tomlkit.dumps(design))
        return CliRunner().invoke(app, arguments, catch_exceptions=False)

    return run


def test_new_then_size(run):
    assert run("new", "box.toml").exit_code == 0
    result = run("size", "box.toml")
    assert result.exit_code == 0 and "checks pass" in result.stdout
    assert json.loads(run("size", "box.toml", "--json").stdout)["ok"] is True


def test_new_never_overwrites_and_suggests_an_example(run):
    run("new", "box.toml", "--from", "minimal")
    assert "already exists" in run("new", "box.toml").stderr
    result = run("new", "other.toml", "--from", "minmal")
    assert result.exit_code == 2 and 'did you mean "minimal"' in result.stderr


def test_a_failing_check_exits_1_and_comes_first(run):
    result = run("size", "box.toml", design=changed("textbook_pair", safety__contact=1.6, name="[bold]x\x1b[2J"))
    assert result.exit_code == 1 and "\x1b" not in result.stdout and "[bold]x" in result.stdout
    assert result.stdout.index("stage1.driven.contact") < result.stdout.index("stage1.driver.contact")


def test_a_failing_build_is_still_written_and_marked(run, tmp_path):
    assert run("build", "thin.toml", design=gear(teeth=12, profile_shift=0.7)).exit_code == 1
    assert json.loads((tmp_path / "exports/thin/results.json").read_text())["ok"] is False
    assert (tmp_path / "exports/thin/parts/spur_gear.step").exists()


def test_bad_input_exits_2_with_one_line(run, tmp_path):
    result = run("build", "box.toml", design=changed("minimal", input__power=3))
    assert result.exit_code == 2 and not (tmp_path / "exports").exists()
    assert result.stderr == 'error: box.toml: input.power: 3 has no unit; write it in quotes with one, such as "3 kW"\n'
    assert run("size", "missing.toml").exit_code == 2


@pytest.mark.parametrize(
    ("arguments", "start"),
    [(["explore", "--aim", "weight"], "--aim: "), (["fit", "--avoid", "a.stl", "--shaft", "output"], "--point: ")],
)
def test_a_fault_in_an_option_names_the_option(run, arguments, start):
    assert run(arguments[0], "box.toml", *arguments[1:], design=changed("minimal")).stderr.startswith(f"error: {start}")


def test_a_top_level_key_under_a_heading_is_sent_up(run):
    assert (
        "above the first [heading]" in run("size", "box.toml", design=changed("minimal", output__process="fdm")).stderr
    )


def python(code, folder):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=folder, check=False)


def test_sizing_does_not_load_the_kernel(run, tmp_path):
    run("new", "box.toml")
    assert (
        python("import sys, paramcad; paramcad.size('box.toml'); print('OCP' in sys.modules)", tmp_path).stdout
        == "False\n"
    )


def test_a_missing_system_library_is_named(run, tmp_path):
    run("new", "box.toml")
    (tmp_path / "cadquery.py").write_text(
        "raise ImportError('libGL.so.1: cannot open shared object file: No such file or directory')"
    )
    result = python("import sys; sys.argv[1:] = ['build', 'box.toml']; from paramcad.cli import main; main()", tmp_path)
    assert result.returncode == 2 and "libGL.so.1" in result.stderr and "apt-get install libgl1" in result.stderr
    assert "Traceback" not in result.stderr
