"""The loads that go into the decks, against statics and against sizing's own figures."""

import numpy as np
import pytest
from pytest import approx
from support import changed, example, layout, values

from paramcad.analysis.studies import studies
from paramcad.cli.examples import shipped
from paramcad.errors import DesignError

DRIVES = [name for name, path in shipped().items() if path.parent.name == "assemblies"]


def moment(loads):
    return sum(np.cross(load.point, load.force) + load.moment for load in loads)


def lossless(name):
    design = changed(name, input__rotation="clockwise")
    design["stage"] = [stage | {"efficiency": 1} for stage in design["stage"]]
    return design


@pytest.mark.parametrize("name", ["pump_reducer", "planetary", "star_reducer", "helical_reducer"])
def test_a_housing_takes_the_difference_of_its_shafts_torques(name):
    found, loads = values(lossless(name)), layout(lossless(name)).loads["peak torque"]
    difference = found["input.peak_torque"] - found["output.rotation"] * found["output.peak_torque"]
    assert moment(loads) / 1000 == approx([difference, 0, 0], abs=1e-3 * abs(difference))


def test_a_mitre_box_takes_both_torques():
    design = lossless("mitre_box")
    torque = values(design)["input.peak_torque"]
    assert sorted(np.abs(moment(layout(design).loads["peak torque"])) / 1000) == approx([0, torque, torque], abs=1e-3)


@pytest.mark.parametrize("name", ["pump_reducer", "baja_epicyclic", "flying_car", "chain_drive"])
def test_an_end_shaft_is_twisted_by_its_torque_and_one_between_is_balanced(name):
    """A driven gear's force is from before its mesh's loss of 2%."""
    found = values(example(name))
    shafts = [
        each
        for each in layout(name).placed
        if each.part.loaded and each.part.kind != "flange" and each.shaft[:5] == "shaft"
    ]
    for placed in shafts:
        twists = [moment([load])[2] / 1000 for load in placed.part.loaded.loads]
        peak = found[f"{placed.shaft}.torque"] * found["input.peak_torque"] / found["input.torque"]
        assert max(map(abs, twists)) == approx(peak, rel=0.025), placed.part.name
        assert abs(sum(twists)) == approx(0, abs=0.025 * peak) or sum(abs(each) > 1e-6 for each in twists) == 1


@pytest.mark.parametrize("name", DRIVES)
def test_every_drive_has_its_housing_shafts_and_teeth(name):
    found = studies(layout(name), 2)
    kinds = {part.kind for study in found for part in study.parts}
    assert "housing" in kinds and kinds & {"shaft", "pinion_shaft"} and ("teeth" in kinds) == (name != "chain_drive")
    assert len({study.name for study in found}) == len(found) and all(study.loaded.loads for study in found)


def test_parts_are_picked_by_name_or_kind():
    found = layout("flying_car")
    assert [each.name for each in studies(found, 2, ["housing1_lid", "Bracket"])] == [
        "housing1",
        "bracket",
        "bracket_2",
    ]
    assert [each.name for each in studies(layout("minimal"), 2, ["Shaft2", "shaft3"])] == ["stage2_driver", "shaft3"]
    with pytest.raises(DesignError, match='did you mean "shaft1"'):
        studies(found, 2, ["shaft_1"])
    with pytest.raises(DesignError, match="nothing to analyse"):
        studies(layout("rack"), 2)
