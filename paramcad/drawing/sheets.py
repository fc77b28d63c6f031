"""A part's DXF drawing: its views full size in millimetres, and its notes under them."""

import re
from collections.abc import Callable, Iterator, Mapping
from math import degrees
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.filemanagement import new as new_document

from paramcad.drawing import milled, turned
from paramcad.drawing.conventions import NewView
from paramcad.drawing.housing import housing
from paramcad.drawing.view import LAYERS, STYLE, View
from paramcad.solids.facets import Facets
from paramcad.solids.model import Body
from paramcad.specs.bevel import BevelGearSpec
from paramcad.specs.bracket import BracketSpec
from paramcad.specs.chain import SprocketSpec
from paramcad.specs.flange import FlangeSpec
from paramcad.specs.gear import GearSpec, RackSpec, RingGearSpec
from paramcad.specs.hardware import CoverSpec, SpacerSpec
from paramcad.specs.housing import HousingSpec
from paramcad.specs.part import Part
from paramcad.specs.selector import ForkSpec
from paramcad.specs.shaft import ShaftSpec
from paramcad.specs.sleeve import SleeveSpec
from paramcad.teeth.bevel import BevelTeeth
from paramcad.teeth.inspection import between_pins, over_pins, usual_pin
from paramcad.teeth.internal import InternalTeeth
from paramcad.teeth.involute import Teeth
from paramcad.teeth.sprocket import SprocketTeeth
from paramcad.text import one_line

_FROM_SPEC: dict[type, Callable[[Any, NewView], list[View]]] = {
    GearSpec: turned.gear,
    BevelGearSpec: turned.bevel_gear,
    SleeveSpec: turned.sleeve,
    RingGearSpec: turned.ring_gear,
    RackSpec: milled.rack,
    SprocketSpec: turned.sprocket,
    FlangeSpec: turned.flange,
    ShaftSpec: turned.shaft,
    SpacerSpec: turned.spacer,
    CoverSpec: turned.cover,
}
_FROM_SOLID: dict[type, Callable[[Any, Facets, NewView], list[View]]] = {
    HousingSpec: housing,
    BracketSpec: milled.bracket,
    ForkSpec: milled.fork,
}
_MILLIMETRES = 4


def write_drawing(part: Part, body: Body, quantity: int, title: Mapping[str, str], path: Path) -> None:
    height = round(float(np.ptp(body.facets.vertices, axis=0).max()) ** 0.8 / 24, 1)
    document = _document(height)
    space = document.modelspace()

    def new() -> View:
        return View(space, height)

    spec = part.spec
    views = (
        _FROM_SOLID[type(spec)](spec, body.facets, new)
        if type(spec) in _FROM_SOLID
        else _FROM_SPEC[type(spec)](spec, new)
    )
    edge, bottom, moved = 0.0, min(view.extent[1] for view in views if not view.above), dict[int, tuple[float, float]]()
    for view in views:  # in line with each other, as projections must be
        left, low, right, _ = view.extent
        moved[id(view)] = (moved[id(view.above)][0], view.above.extent[3] - low) if view.above else (edge - left, 0.0)
        view.place(*moved[id(view)])
        edge += right - left
    for row, note in enumerate(_notes(part, quantity, title), 1):
        space.add_text(
            _literal(note), height=height, dxfattribs={"layer": "TEXT", "insert": (0, bottom - 1.8 * height * row)}
        )
    document.saveas(path)


def _document(height: float) -> Any:
    document: Any = new_document("R2010", units=_MILLIMETRES)
    document.linetypes.add("CENTER", [5.0, 3.5, -0.5, 0.5, -0.5], description="Centre line")
    document.header["$LTSCALE"] = height
    for name, (colour, linetype, weight) in LAYERS.items():
        document.layers.add(name, color=colour, linetype=linetype, lineweight=weight)
    sizes = {
        "dimtxt": height,
        "dimasz": 0.8 * height,
        "dimexe": height / 2,
        "dimexo": height / 4,
        "dimgap": 0.3 * height,
    }
    form = {
        "dimtad": 1,
        "dimdec": 3,
        "dimzin": 8,
        "dimdsep": ord("."),
        "dimtih": 0,
        "dimtoh": 0,
        "dimlfac": 1,
        "dimtsz": 0,
    }
    document.dimstyles.new(STYLE, dxfattribs=sizes | form)
    return document


def _notes(part: Part, quantity: int, title: Mapping[str, str]) -> Iterator[str]:
    yield f"{part.name}, {quantity} off: {part.material}"
    if heading := ", ".join(title[key] for key in ("name", "designer", "date") if key in title):
        yield heading
    yield "Millimetres, full size. Third-angle projection."
    spec = part.spec
    if isinstance(spec, GearSpec):
        yield from _tooth_notes(spec.teeth, spec.quality)
        if spec.herringbone:
            yield "Herringbone; the hand is that of the left half."
    elif isinstance(spec, RingGearSpec):
        yield from _tooth_notes(spec.teeth, spec.quality)
    elif isinstance(spec, RackSpec):
        yield f"{next(_tooth_notes(spec.teeth, 0))}, tooth thickness {spec.teeth.thickness:.3f}"
    elif isinstance(spec, BevelGearSpec):
        yield from _bevel_notes(spec.teeth, spec.quality)
    elif isinstance(spec, ShaftSpec):
        yield from _bevel_notes(spec.head, spec.steps[-1].quality) if spec.head else ()
        yield from (f"Spline {step.spline.designation}" for step in spec.steps if step.spline)
        yield from (
            f"End tapped {hole.callout} x {hole.depth:g} deep"
            if hole.callout
            else f"Bored {hole.diameter:g} right through"
            for hole in spec.holes
        )
        yield from (note for step in spec.steps if step.teeth for note in _tooth_notes(step.teeth, step.quality))
        yield from (note for step in spec.steps if step.sprocket for note in _sprocket_notes(step.sprocket.teeth))
    elif isinstance(spec, SpacerSpec | SleeveSpec) and spec.note:
        yield spec.note
    elif isinstance(spec, SprocketSpec):
        yield from _sprocket_notes(spec.teeth)
    elif isinstance(spec, HousingSpec):
        yield f"Wall {spec.wall:g}. Bore the bearing seats with both halves dowelled and bolted together."
        yield from (
            f"Groove {h.diameter:g} H7 x {h.depth:g} wide, for a held member"
            for h in spec.holes
            if h.name == "held_seat"
        )
    if isinstance(spec, SleeveSpec):
        yield from (f"Internal spline {zone.spline.designation}" for zone in spec.inside if zone.spline)
    if isinstance(spec, SleeveSpec | RingGearSpec):
        for hole in [hole for hole in spec.holes if hole.name == "counterbore"][:1]:
            yield f"Counterbore the screw holes {hole.diameter:g} x {hole.depth - 1:.3g} deep, from the hub's side"
        for hole in [hole for hole in spec.holes if not hole.axial][:1]:
            yield (
                f"Two opposite radial holes {hole.diameter:g} H7 x {hole.depth:g} deep, "
                f"{hole.at.origin[2]:g} from the left face"
            )


def _tooth_notes(cut: Teeth | InternalTeeth, quality: int) -> Iterator[str]:
    teeth = cut.form if isinstance(cut, InternalTeeth) else cut
    hand = (
        f", helix {abs(degrees(teeth.helix_angle)):.4g}° {'right' if teeth.helix_angle > 0 else 'left'}-hand"
        if teeth.helix_angle
        else ""
    )
    yield (
        f"{teeth.count:g} teeth, normal module {teeth.module:.5g}, "
        f"pressure angle {degrees(teeth.pressure_angle):.4g}°{hand}"
    )
    notes = [f"Profile shift {teeth.shift:.4f}", *[f"AGMA Qv {quality}"] * bool(quality)]
    if pin := usual_pin(cut):
        size = (
            f"{between_pins(cut, pin)[0]:.3f} between"
            if isinstance(cut, InternalTeeth)
            else f"{over_pins(cut, pin)[0]:.3f} over"
        )
        notes.append(f"{size} {pin:g} {'balls' if teeth.helix_angle else 'pins'}")
    yield ", ".join(notes + [f"tip chamfer {teeth.tip_chamfer:g}"] * bool(teeth.tip_chamfer))


def _bevel_notes(teeth: BevelTeeth, quality: int) -> Iterator[str]:
    grade = f", AGMA Qv {quality}" if quality else ""
    yield (
        f"{teeth.count} straight bevel teeth, module {teeth.module:.5g}, "
        f"pressure angle {degrees(teeth.pressure_angle):.4g}°, face {teeth.face_width:g}{grade}"
    )
    pitch, face, root = (degrees(teeth.cone_angle + more) for more in (0, teeth.addendum_angle, -teeth.dedendum_angle))
    yield (
        f"Cones: pitch {pitch:.3f}°, face {face:.3f}°, root {root:.3f}°. At the heel: "
        f"addendum {teeth.addendum:.3f}, thickness {teeth.thickness:.3f}"
    )


def _sprocket_notes(teeth: SprocketTeeth) -> Iterator[str]:
    yield (
        f"{teeth.count} teeth to ISO 606, {teeth.width:g} wide, "
        f"for chain {teeth.chain.standard} {teeth.chain.designation}"
    )
    pitch, root, tip = (2 * radius for radius in (teeth.radius, teeth.root_radius, teeth.tip_radius))
    yield (
        f"Diameters: pitch {pitch:.3f}, root {root:.3f}, tip {tip:.1f}. "
        f"Seat R{teeth.seat_radius:.2f}, flank R{teeth.flank_radius:.1f}"
    )


def _literal(text: str) -> str:
    """Keeps a CAD program from reading %%, ^ and \\U+ as its own codes."""
    text = re.sub(r"%(?=[%<])|(?<=%)%", "%%%", one_line(text)[:200])
    return re.sub(r"\\(?=[UM]\+)", r"\\ ", text.replace("^", "^ "))
