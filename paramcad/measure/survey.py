"""Every measurement that a build makes."""

from collections.abc import Callable
from dataclasses import dataclass

from paramcad.measure import clashes
from paramcad.measure.mass import Inertia, inertia, record_mass
from paramcad.measure.oil import oil_volume
from paramcad.measure.positions import check_position
from paramcad.measure.scene import Scene
from paramcad.records import Record
from paramcad.solids.model import Model


@dataclass(frozen=True)
class Survey:
    scene: Scene
    record: Record  # the layout's, with the measurements added
    parts: dict[str, Inertia]
    mass: float
    oil: tuple[float, ...]  # mm³ in each sump


def survey(model: Model, progress: Callable[[str], None] = lambda step: None) -> Survey:
    layout, scene = model.layout, Scene(model)
    record = layout.record.copy().pass_or_fail
    progress("Weighing")
    parts = {part.name: inertia(part, model.bodies[part.name]) for part, _ in layout.quantities}
    mass = record_mass(scene, parts, record)
    if len(scene.items) > 1:
        progress("Checking for clashes")
        clashes.check_overlaps(scene, record)
    for mesh in layout.meshes:
        progress(f"Rolling {mesh.name}")
        clashes.check_mesh(scene, mesh, record.under(mesh.name))
    for position in layout.positions:
        progress(f"Shifting to {position.name}")
        check_position(scene, position, record.under(position.name))
    if layout.clearance:
        progress("Checking clearances")
        clashes.check_clearance(scene, record)
    if layout.tool_rooms:
        clashes.check_tool_room(scene, record)
    progress("Measuring the oil")
    oil = tuple(oil_volume(scene, sump) for sump in layout.sumps)
    if oil:
        record.value("oil.volume", sum(oil), "ml", "the free space below the level, measured on the solids")
        record.at_least(
            "oil.closed_sumps",
            sum(volume > 0 for volume in oil),
            len(oil),
            "oil would run out; lower housing.oil_level",
        )
    return Survey(scene, record, parts, mass, oil)
