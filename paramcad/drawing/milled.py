"""Views of racks and brackets."""

from paramcad.drawing.conventions import DIAMETER, NewView
from paramcad.drawing.projection import visible_edges
from paramcad.drawing.view import View
from paramcad.solids.facets import Facets
from paramcad.specs.bracket import BracketSpec
from paramcad.specs.gear import RackSpec
from paramcad.specs.outline import rectangle
from paramcad.specs.placement import Placement, X, Y
from paramcad.specs.selector import ForkSpec


def rack(spec: RackSpec, new: NewView) -> list[View]:
    side, end, tip = new(), new(), spec.teeth.module
    side.outline(spec.outline)
    side.centre_lines((spec.length / 2, 0), spec.length / 2)
    side.dimension("above", (spec.pitch / 2, tip), (1.5 * spec.pitch, tip))
    side.dimension("below", (0, -spec.height), (spec.length, -spec.height))
    side.dimension("left", (0, -spec.height), (0, 0))
    end.outline(rectangle(0, -spec.height, spec.face_width, tip))
    end.line((0, -spec.teeth.dedendum * tip), (spec.face_width, -spec.teeth.dedendum * tip))
    end.dimension("below", (0, -spec.height), (spec.face_width, -spec.height))
    end.dimension("right", (spec.face_width, -spec.height), (spec.face_width, tip))
    return [side, end]


def bracket(spec: BracketSpec, facets: Facets, new: NewView) -> list[View]:
    side, front, plan, half = new(), new(), new(), spec.width / 2
    for view, eye in ((side, Placement(axis=(0, -1, 0))), (front, Placement(axis=X, across=Y)), (plan, Placement())):
        for edges in visible_edges([facets], eye):
            view.outline(edges, closed=False)
    plan.above = side
    side.dimension("above", (0, spec.height), (spec.thickness, spec.height))
    side.dimension("below", (0, 0), (spec.base, 0))
    side.dimension("left", (0, 0), (0, spec.height))
    ys = sorted({y for y, _ in spec.upright_holes})
    for z in sorted({z for _, z in spec.upright_holes}):
        front.dimension("right", (half, 0), (ys[-1], z))
    y, z = spec.upright_holes[-1]
    front.dimension(
        "above",
        (y - spec.hole / 2, z),
        (y + spec.hole / 2, z),
        f"{len(spec.upright_holes) + len(spec.base_holes)}x {DIAMETER}",
    )
    if len(ys) > 1:
        front.dimension("above", (ys[0], z), (ys[-1], z))
    front.dimension("below", (-half, 0), (half, 0))
    for x in sorted({x for x, _ in spec.base_holes}):
        plan.dimension("above", (0, half), (x, ys[-1]), f"<> (slot ±{spec.slot / 2:g})" if spec.slot else "<>")
    return [side, front, plan]


def fork(spec: ForkSpec, facets: Facets, new: NewView) -> list[View]:
    front, side, (x, y) = new(), new(), spec.rail_center
    for view, eye in ((front, Placement()), (side, Placement(axis=X, across=(0, 0, -1)))):
        for edges in visible_edges([facets], eye):
            view.outline(edges, closed=False)
    for radius in spec.jaw:
        front.dimension("below", (-radius, 0), (radius, 0), DIAMETER)
    front.dimension("above", (x - spec.rail / 2, y), (x + spec.rail / 2, y), f"{DIAMETER} H7")
    front.dimension("left", (0, 0), (x, y))
    side.dimension("below", (-spec.thickness / 2, 0), (spec.thickness / 2, 0))
    side.dimension("above", (-spec.boss_length / 2, y), (spec.boss_length / 2, y))
    return [front, side]
