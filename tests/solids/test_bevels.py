from dataclasses import replace
from math import atan2, cos, degrees, pi, sin

import pytest
from duties import any_duty
from pytest import approx
from support import changed, layout, values

from paramcad import parts
from paramcad.measure import clashes
from paramcad.measure.scene import Scene
from paramcad.measure.survey import survey
from paramcad.records import Record
from paramcad.solids.model import Model, build_model


def pair(teeth, **keys):
    return {"part": {"kind": "bevel_pair", "module": "2 mm", "teeth": teeth, "backlash": "0.2 mm", **keys}}


@pytest.mark.parametrize("teeth", [[36, 9], [30, 12], [40, 40]])
def test_awkward_pairs_are_valid_with_their_cones_and_mounting_distances(teeth):
    found = values(pair(teeth))
    assert found["driver.cone_angle"] == approx(degrees(atan2(*teeth)))
    for role, (own, mate) in (("driver", teeth), ("driven", teeth[::-1])):
        solid = parts.bevel_gear(module=2, teeth=own, mate_teeth=mate)
        assert solid.isValid() and len(solid.Solids()) == 1
        assert found[f"{role}.mounting_distance"] > mate  # behind the heel, which is the mate's radius from the apex


def test_backlash_thins_the_teeth_by_the_stated_amount():
    """A point on the heel's pitch circle leaves the metal at a quarter pitch, less half the thinning."""
    design = {"part": {"kind": "bevel_gear", "module": "3 mm", "teeth": 20, "mate_teeth": 20, "backlash": "0.2 mm"}}
    planned, back = layout(design), values(design)["mounting_distance"]
    solid, inset = build_model(planned).bodies["bevel_gear"].shape, 0.999
    half = (3 * pi / 2 - 0.2) / 2 / 30
    points = [(30 * inset * cos(a), 30 * inset * sin(a), back - 30 * inset) for a in (half - 1e-4, half + 1e-4)]
    assert [solid.isInside(point) for point in points] == [True, False]


@pytest.mark.parametrize(("teeth", "angle"), [([12, 30], 90), ([17, 23], 45), ([18, 20], 135)])
def test_a_pair_rolls_clear_and_clashes_past_its_backlash(teeth, angle):
    model = build_model(layout(pair(teeth, shaft_angle=f"{angle} deg")))
    mesh, half_play = model.layout.meshes[0], 0.1 / teeth[1]

    def failures(share):
        placed = [
            replace(p, at=p.at.turned(share * half_play)) if p.part.name == mesh.gears[1].part else p
            for p in model.layout.placed
        ]
        clashes.check_mesh(
            Scene(Model(replace(model.layout, placed=tuple(placed)), model.bodies)), mesh, record := Record()
        )
        return {check.id for check in record.checks if not check.ok}

    assert failures(0) == set()
    assert ["rolling" in failures(share) for share in (-1.6, -0.6, 0.6, 1.6)] == [True, False, False, True]


def test_a_mitre_box_with_an_upright_shaft_fits_and_holds_its_oil():
    measured = survey(build_model(layout(changed("mitre_box", stage__0__direction="down"))))
    assert [check for check in measured.record.checks if not check.ok] == []
    assert {check.id for check in measured.record.checks} >= {"oil.closed_sumps", "stage1.rolling"}


@pytest.mark.parametrize("seed", [630, 1134])
def test_a_small_round_box_keeps_its_screws_off_its_glass_and_its_pads(seed):
    assert [check for check in survey(build_model(layout(any_duty(seed)))).record.checks if not check.ok] == []
