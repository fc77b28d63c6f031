"""The parts library, measured on its solids."""

import typing
from math import cos, pi, radians, sin, sqrt, tan

import cadquery as cq
import numpy as np
import pint
import pytest
from cutting import clearance
from pytest import approx
from scipy.optimize import brentq
from support import example, gear, values

import paramcad
from paramcad import parts
from paramcad.design.schema import PART_KINDS


def arc_in_metal(solid, radius, z, around, reach):
    """The length of the arc about `around` that lies in the tooth."""

    def edge(side):
        inside, outside = 0, side * reach
        for _ in range(22):
            angle = (inside + outside) / 2
            hit = solid.isInside((radius * cos(around + angle), radius * sin(around + angle), z), 1e-7)
            inside, outside = (angle, outside) if hit else (inside, angle)
        return inside

    return radius * (edge(1) - edge(-1))


def test_lengths_are_millimetres_text_or_pint_quantities():
    units = pint.UnitRegistry()
    for width in (25.4, np.float64(25.4), "1 in", 1 * units.inch, units.Quantity(2.54, "cm")):
        solid = parts.spur_gear(module=1.125, teeth=20, face_width=width, pressure_angle=20 * units.degree)
        assert isinstance(solid, cq.Solid) and max(v.Z for v in solid.Vertices()) == approx(25.4)
    assert parts.flange(torque=258 * units("lbf*ft"), bore=26).isValid()


def test_a_misspelt_keyword_is_refused_with_the_right_spelling_and_a_failed_check_warns():
    with pytest.raises(paramcad.DesignError, match='did you mean "face_width"'):
        parts.spur_gear(module=1, teeth=20, facewidth=5)
    with pytest.warns(paramcad.DesignWarning, match="key.crushing"):
        parts.flange(torque=500, bore=20, hub_length=20, safety={"key": 1})


@pytest.mark.parametrize("kind", PART_KINDS)
def test_each_kind_has_a_function_that_takes_its_keys(kind):
    (keywords,) = typing.get_args(getattr(parts, kind).__annotations__["keys"])
    refused = {"kind", "seat_displacement"}  # a housing on its own has no loads
    assert set(keywords.__annotations__) - {"safety"} == set(PART_KINDS[kind].model_fields) - refused


@pytest.mark.parametrize("helix", [0, 20])
@pytest.mark.parametrize("backlash", [0, 0.2])
def test_backlash_thins_a_rings_teeth_by_the_stated_amount(backlash, helix):
    ring = parts.ring_gear(module=2, teeth=40, face_width=8, backlash=backlash, helix_angle=helix or None)
    radius = 40 / cos(radians(helix))
    thickness = arc_in_metal(ring, radius, 4, 4 * tan(radians(helix)) / radius, pi / 40)
    assert ring.isValid() and thickness * cos(radians(helix)) == approx(pi - backlash, abs=0.002)


def test_a_ring_meshes_with_a_pinion_and_only_within_its_backlash():
    ring, pinion = (
        parts.ring_gear(module=2, teeth=60, face_width=3, backlash=0.1),
        parts.spur_gear(module=2, teeth=24, face_width=3),
    )

    def overlap(slip):
        return ring.intersect(
            pinion.rotate((0, 0, 0), (0, 0, 1), 7.5 + np.degrees(slip / 24)).translate((36, 0, 0))
        ).Volume()

    assert overlap(0.04) == 0 and overlap(0.07) > 0


def test_ring_diameters_of_the_khk_internal_pair():
    found = values(
        {"part": {"kind": "ring_gear", "module": "3 mm", "teeth": 24, "face_width": "5 mm", "profile_shift": 0.5}}
    )
    assert [found[f"{name}_diameter"] for name in ("base", "tip", "root")] == approx([67.6578, 69, 82.5], rel=1e-4)


def test_a_rack_by_its_area_and_its_pin():
    rack = parts.rack(module=2, teeth=5, face_width=10, height=9, backlash=0.2, cutter_tip_radius=0)
    tooth = (pi - 0.2 + 0.5 * tan(radians(20))) * 4.5
    assert rack.Volume() == approx(10 * (10 * pi * 6.5 + 5 * tooth))
    assert [rack.isInside((pi + x, 0, 5)) for x in (pi / 2 - 0.101, pi / 2 - 0.099)] == [True, False]
    found = values(example("rack"))
    pin = cq.Vertex.makeVertex(2 * pi, found["over_pins"] - 18 - found["pin_diameter"] / 2, 5)
    assert parts.rack(module=2, teeth=5, face_width=10, height=18, backlash=0.05).distance(pin) == approx(
        found["pin_diameter"] / 2
    )


def test_over_pins_of_the_khk_table():
    assert values(gear(module="1 mm", pin_diameter="1.7 mm"))["over_pins"] == approx(22.2941, rel=1e-5)


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("spur_gear", {"teeth": 21, "profile_shift": 0.3}),
        ("helical_gear", {"teeth": 20, "helix_angle": "25 deg"}),
        ("ring_gear", {"teeth": 45}),
    ],
)
def test_a_ball_dropped_in_the_solids_gap_gives_the_size_over_pins(kind, keys):
    keys = {"module": "2 mm", "face_width": "10 mm", "backlash": "0.1 mm", **keys}
    found, count = values({"part": {"kind": kind, **keys}}), keys["teeth"]
    radius, ball, side = found["pitch_diameter"] / 2, found["pin_diameter"] / 2, -1 if kind == "ring_gear" else 1
    angle = pi / count + 5 * tan(radians(25)) / radius * (kind == "helical_gear")
    near = cq.Vector(radius * cos(angle), radius * sin(angle), 5)
    flanks = cq.Compound.makeCompound(
        sorted(getattr(parts, kind)(**keys).Faces(), key=lambda f: (f.Center() - near).Length)[:8]
    )
    center = brentq(
        lambda r: flanks.distance(cq.Vertex.makeVertex(r * cos(angle), r * sin(angle), 5)) - ball,
        radius - side,
        radius + 3 * side,
    )
    size = 2 * center * (cos(pi / (2 * count)) if count % 2 else 1) + side * 2 * ball
    assert found["between_pins" if side < 0 else "over_pins"] == approx(size, abs=0.003)


def test_a_herringbone_is_two_helical_halves():
    keys = {"module": 2, "teeth": 20, "helix_angle": 30}
    solid = parts.herringbone_gear(face_width=20, **keys)
    assert solid.isValid() and solid.Volume() == approx(
        2 * parts.helical_gear(face_width=10, **keys).Volume(), rel=1e-4
    )
    points = [
        (p.x, p.y, min(p.z, 20 - p.z))
        for p in (f.positionAt(0.4, 0.6) for f in solid.Faces() if f.geomType() == "BSPLINE")
    ]
    assert np.abs(clearance(points[::9], 20, 2, radians(20), radians(30))).max() < 0.002


@pytest.mark.parametrize(
    ("keys", "area"),
    [
        ({"bore": 10}, 25 * pi),
        ({"bore": 10, "hexagon": True}, sqrt(3) / 2 * 100),
        ({"bore": 10, "flat": 7.5}, 25 * (2 * pi / 3 + sin(2 * pi / 3) / 2)),
        ({"spline": "ISO 14 6x11x14"}, pi * 5.5**2 + 6 * 3 * 1.515),
        ({"bore": 10, "process": "fdm", "backlash": 0}, 5.1**2 * pi),
    ],
)
def test_each_bore_takes_out_its_own_area(keys, area):
    plain = {"module": 2, "teeth": 20, "face_width": 10}
    assert parts.spur_gear(**plain).Volume(1e-7) - parts.spur_gear(**plain, **keys).Volume(1e-7) == approx(
        10 * area, rel=0.002
    )


def test_hubs_set_screws_and_chamfers():
    plain = {"module": 2, "teeth": 20, "face_width": 10, "bore": 12}
    hubbed = parts.spur_gear(**plain, hub_diameter=24, hub_length=10, set_screws=2, set_screw_size="M4")
    assert [hubbed.isInside(p) for p in ((9, 0, 15), (0, 9, 15), (-9, 0, 15), (9, 1.8, 15), (13, 0, 15))] == [
        False,
        False,
        True,
        True,
        False,
    ]
    assert arc_in_metal(parts.spur_gear(**plain, tip_chamfer=0.4), 21.9999, 5, 0, 0.1) == approx(
        2 * 0.6949 - 0.4, abs=0.002
    )
    turned = parts.spur_gear(**plain, end_chamfer=1)
    assert turned.isValid() and [turned.isInside((21.6, 0, z)) for z in (0.5, 0.7, 9.5)] == [False, True, False]


@pytest.mark.parametrize(("spline", "tip"), [("ISO 14 6x23x26", 26), ("DIN 5480 25x1.25x18", 24.75)])
def test_a_splined_shaft_enters_its_hub_and_drives_it(spline, tip):
    shaft, hub = parts.shaft(step=[{"length": 12, "spline": spline}]), parts.spline_hub(spline=spline, length=12)
    assert shaft.isValid() and max(v.Center().Length ** 2 - v.Z**2 for v in shaft.Vertices()) == approx((tip / 2) ** 2)
    assert shaft.intersect(hub).Volume() == approx(0, abs=1e-6)
    assert shaft.rotate((0, 0, 0), (0, 0, 1), 0.3).intersect(hub).Volume() > 1


def test_din_5480_tooth_thickness():
    """25 x 1.25 x 18 has x m = 0.5625, so s = 1.25 pi / 2 + 1.125 tan 30° = 2.613 mm."""
    shaft = parts.shaft(step=[{"length": 12, "spline": "DIN 5480 25x1.25"}])
    assert arc_in_metal(shaft, 11.25, 6, 0, pi / 18) == approx(2.613 - 0.01, abs=0.003)


def test_a_coupling_is_an_assembly_whose_nuts_sit_on_its_flange():
    coupling = parts.coupling(torque=200, bore=25)
    boxes = {child.name: child.obj.moved(child.loc).BoundingBox() for child in coupling.children}
    nut = next(box for name, box in boxes.items() if name.startswith("nut"))
    assert (boxes["flange_spigot"].xmax, boxes["flange_recess"].xmin, nut.xmin) == approx((3, 0, 12.5), abs=1e-3)
