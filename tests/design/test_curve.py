from math import pi

import pytest
from pytest import approx

import paramcad
from paramcad.design.writer import dumps

CLEAN = "speed [rpm],torque [Nm]\n2600,18.9\n3300,17.5\n4000,13.7\n"
POINTS = [2600, 18.9, 3300, 17.5, 4000, 13.7]


def read(folder, text, keys="", encoding="utf-8"):
    (folder / "engine.csv").write_bytes(text.encode(encoding))
    design = folder / "design.toml"
    design.write_text(f'[input]\ntorque_curve = "engine.csv"\n{keys}\n[output]\nratio = 3\n', encoding="utf-8")
    return paramcad.load(design)


def points(design):
    return [number for speed, torque in design.tables.input.torque_curve for number in (speed * 30 / pi, torque / 1000)]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", ",,\r\n"),
        CLEAN.replace(",", "\t"),
        "sep=;\nPrüfstand 14;;\n\nDrehzahl (1/min);Lambda;Drehmoment (N·m)\n4000;0,9;13,7\n2600;0,88;18,9\n3300;0,9;17,5\n",
        "Run 3, 2024-05-01\nRPM,Torque,Power,Drag torque\nrpm,N m,kW,Nm\n2600,18.9,5.1,-3\n3300,17.0,6,-3\n3300,17.5,6,-3\n4000,13.7,5.7,-4\nMax,18.9,6,\n",
        '"RPM","torque_Nm"\n"2600","18,9"\n"3300","17,5"\n"4000","13,7"\n',
        "# rpm   Nm\n  2600   18.9\n# 3000   99\n  3300   17.5\n  4000   13.7\n",
        "2600 rpm, 18.9 N*m\n3300 rpm, 17.5 N*m\n4000 rpm, 13.7 N*m\n",
        "n in rpm,M_max in Nm,M_min in Nm,PT1 in s\n2600,18.9,-4,0.6\n3300,17.5,-5,0.6\n4000,13.7,-6,0.2\n",
        "n in rpm,M_max in Nm,M_min in Nm\n-,-,-\n2600,18.9,4-\n3300,17.5,5-\n4000,13.7,6-\n",
        "rpm;Power (kW)\n0;0\n2600;5,14593\n3300;6,04757\n4000;5,73864\n",
        "RPM,Torque (lb-ft)\n2600,13.93992\n3300,12.90734\n4000,10.10460\n",
    ],
)
def test_ordinary_variants_give_the_same_curve(text, tmp_path):
    assert points(read(tmp_path, text)) == approx(POINTS, rel=1e-5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_any_usual_encoding(encoding, tmp_path):
    assert points(read(tmp_path, CLEAN.replace("speed", "rotação"), encoding=encoding)) == approx(POINTS)


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (CLEAN.split("\n", 1)[1], 'curve_units = ["rpm", "N*m"]'),
        ("Torque,Engine speed\n18.9,2600\n17.5,3300\n13.7,4000\n", 'curve_units = ["rpm", "N*m"]'),
        ("rpm,stock Nm,tuned Nm\n2600,1,18.9\n3300,1,17.5\n4000,1,13.7\n", 'curve_columns = [1, "tuned"]'),
    ],
)
def test_stated_units_and_columns(text, keys, tmp_path):
    assert points(read(tmp_path, text, keys)) == approx(POINTS)


@pytest.mark.parametrize(
    ("text", "keys", "says"),
    [
        ("RPM,Torque\n2600,18.9\n", "", "has no unit in the header"),
        ("2600,18.9\n", "", "state input.curve_units"),
        ("RPM x1000,Nm\n2.6,18.9\n", "", "the speed has no unit"),
        ("rpm,stock Nm,tuned Nm\n2600,17,18.9\n", "", 'name two of "rpm", "stock Nm", "tuned Nm"'),
        (CLEAN, 'curve_units = ["rpm", "lbf*ft"]', "does not suit"),
        (CLEAN.replace("17.5", "l7.5"), "", "line 3"),
        (CLEAN.replace("18.9", "#N/A"), "", "line 2"),
        ("rpm;Nm\n2.600;18,9\n", "", "line 2"),
        ("rpm,Nm\n2600,18,9\n", "", "part them by semicolons"),
        ("rpm,Nm\n", "", "no row has two numbers"),
        ("PK\x03\x04", "", "spreadsheet"),
        ("1,2\n" * 300000, "", "too large"),
    ],
    ids=range(12),
)
def test_what_is_in_doubt_is_named(text, keys, says, tmp_path):
    with pytest.raises(paramcad.DesignError, match=r"input.torque_curve: engine.csv") as caught:
        read(tmp_path, text, keys)
    assert says in str(caught.value)


def test_a_long_log_keeps_its_peaks_and_the_export_needs_no_file(tmp_path):
    rows = [f"{1000 + i}.1250,{50 + 30 * (i == 777) - i / 100:.2f}" for i in range(5001)]
    design = read(tmp_path, "\n".join(["rpm,Nm", *rows]))
    (tmp_path / "engine.csv").unlink()
    (tmp_path / "again.toml").write_text(dumps(design.written, {}), encoding="utf-8")
    found = paramcad.size(tmp_path / "again.toml").values
    assert (found["input.torque"].value, found["input.speed"].value) == approx((72.23, 6000.125))
