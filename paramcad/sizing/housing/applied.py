"""What the shafts and the held members put on the housings at peak torque, in the assembly's frame."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import inf

from paramcad.sizing.barrels import Mounted
from paramcad.sizing.shaft.bearings import NAMES, bearing_loads
from paramcad.sizing.shaft.brief import ShaftBrief
from paramcad.sizing.shaft.loads import Forces, forces, runnings, supports
from paramcad.sizing.shaft.overhung import Overhung
from paramcad.sizing.shaft.shape import Shape
from paramcad.specs.loading import Load, Patch
from paramcad.specs.placement import Placement


def housing_cases(shafts: Sequence[tuple[Shape, Placement]], heads: Sequence[Mounted]) -> dict[str, tuple[Load, ...]]:
    """One for each gear, each sense of rotation, and each way that an overhung load may pull."""
    briefs = [shape.brief for shape, _ in shafts]
    gears, senses = max(len(each.selections) for each in briefs), len(briefs[0].loading.senses)
    pulls, cases = max(len(runnings(each)) for each in briefs) // senses, {}
    for gear, sense, pull in product(range(gears), range(senses), range(pulls)):
        loads = [load for head in heads for load in _held(head, sense)]
        for shape, frame in shafts:
            own, ways = shape.brief.selections[gear % len(shape.brief.selections)], runnings(shape.brief)
            each = len(ways) // senses
            acting = forces(own, ways[sense * each + pull % each], own.loading.peak_torque, shape.end_z)
            found = _cartridge(shape, acting) if isinstance(shape, Overhung) else _bearings(shape, own, acting)
            loads += (load.moved(frame) for load in found)
        words = f" in gear {gear + 1}" * (gears > 1), ", reversed" * sense, f", pull {pull + 1}" * (pulls > 1)
        cases["peak torque" + "".join(words)] = tuple(loads)
    return cases


def _bearings(shape: Shape, brief: ShaftBrief, acting: Forces) -> Iterator[Load]:
    loads, reactions = bearing_loads(brief, shape.bearing, acting), supports(brief, shape.bearing)
    for side, (load, reaction) in enumerate(zip(loads, reactions, strict=True)):
        face = f"{brief.name}_{NAMES[side]}_seat"
        # A nose holds both its bearings in the outer one's seat.
        seat = f"{brief.name}_{NAMES[brief.extension.side]}_seat" if brief.extension and not brief.mounts else face
        at = Placement().moved(z=reaction if side == 2 else side * brief.span)
        force = load.radial.real, load.radial.imag, (2 * side - 1) * load.axial
        yield Load(Patch.band(face, (seat,), at, shape.bearing.width), (0, 0, reaction), force, pressed=True)


def _cartridge(shape: Overhung, acting: Forces) -> Iterator[Load]:
    """One that joins two boxes hands each the force of its own gear, and is not counted on to share them."""
    face, mounts = f"{shape.brief.name}_seat", shape.brief.mounts
    for index, (load, thrust) in enumerate(zip(acting.loads, acting.thrusts, strict=True)):
        mount = mounts[min(index, len(mounts) - 1)]
        entry = shape.entries[mount.member.name]
        patch = Patch.whole(face, Placement().moved(z=entry.apex - mount.facing * entry.face))
        couple = load.couple.imag, -load.couple.real, 0
        yield Load(patch, (0, 0, load.z), (load.force.real, load.force.imag, thrust), couple, pressed=True)


def _held(head: Mounted, sense: int) -> Iterator[Load]:
    """Each held member turns the barrel by a pin at the top and another at the bottom."""
    barrel = head.contents.barrel
    assert barrel
    for (unit, _, _), groove in zip(head.gearhead.stack.units, barrel.grooves, strict=True):
        stage, (diameter, length) = unit.stage, groove.pin
        loading, gain = stage.flow.loading, stage.efficiency / stage.flow.speed(stage.flow.path[1])
        force = loading.senses[sense] * loading.peak_torque * (1 - gain) / groove.diameter
        for side, name in ((1, "top"), (-1, "bottom")):
            at = Placement(((groove.start + groove.end) / 2, barrel.y, side * groove.diameter / 2))
            patch = Patch(f"{stage.name}_{name}_pin", ("held_pin",), at, (diameter, inf, length))
            yield Load(patch, at.origin, (0, -side * force, 0), pressed=True)
