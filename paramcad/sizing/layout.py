"""All that sizing hands on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from paramcad.records import Record
from paramcad.specs.loading import Load
from paramcad.specs.outline import Point
from paramcad.specs.part import Part, Placed
from paramcad.specs.placement import Placement, Vector


@dataclass(frozen=True)
class Toothed:
    """A set of teeth on a part that turns about its own Z axis."""

    name: str
    part: str
    count: int
    start: float  # z of the face, in the part's frame
    end: float
    envelope: tuple[Point, ...] = ()  # (radius, z) round teeth that do not sweep a cylinder


@dataclass(frozen=True)
class Meshing:
    """Two sets of teeth that run together. The driven part turns `turns` for each turn of the driver."""

    name: str
    gears: tuple[Toothed, Toothed]
    turns: float
    backlash: float
    torque: float = 0.0  # the driver's, at its peak
    orbits: bool = False  # its room is then checked by a Sweep


@dataclass(frozen=True)
class Sweep:
    """What a chain or a carrier sweeps: the hull of circles on the X axis of `at`, drawn out along its axis."""

    name: str
    at: Placement
    circles: tuple[Point, ...]  # x and radius
    length: float
    own: frozenset[str]  # the shafts, stages and parts that belong in it


@dataclass(frozen=True)
class Position:
    """Of a gearset: neutral, or one of its gears."""

    name: str
    moves: Mapping[str, Vector]  # of each slider, from where it stands in the assembly
    dogs: tuple[tuple[str, str, bool], ...]  # each free gear's slider, its name, and whether it is engaged


@dataclass(frozen=True)
class Room:
    """A cylinder that must stay empty, rising along the axis of `at`."""

    name: str
    at: Placement
    diameter: float
    length: float


@dataclass(frozen=True)
class Sump:
    level: float
    point: Vector
    grade: int  # ISO VG


@dataclass(frozen=True)
class Line:
    label: str
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    dashed: bool = False
    dots: bool = False

    @staticmethod
    def of(label: str, xs: Any, ys: Any, dashed: bool = False, dots: bool = False) -> "Line":
        return Line(label.strip(), tuple(map(float, xs)), tuple(map(float, ys)), dashed, dots)


@dataclass(frozen=True)
class Chart:
    name: str
    x_label: str
    y_label: str
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Layout:
    placed: tuple[Placed, ...]
    record: Record
    sized_keys: Mapping[str, Any] = field(default_factory=dict)  # shaped like a design file
    meshes: tuple[Meshing, ...] = ()
    clearance: float = 0.0
    tool_rooms: tuple[Room, ...] = ()
    sumps: tuple[Sump, ...] = ()
    loads: Mapping[str, tuple[Load, ...]] = field(default_factory=dict)  # on the housings, in each case
    sweeps: tuple[Sweep, ...] = ()
    charts: tuple[Chart, ...] = ()
    diagrams: Mapping[str, tuple[Chart, ...]] = field(default_factory=dict)  # of each shaft
    positions: tuple[Position, ...] = ()
    frame: Placement = field(default_factory=Placement)  # its own, as its vehicle sees it

    @property
    def quantities(self) -> list[tuple[Part, int]]:
        """The parts list: made parts first."""
        parts = {placed.part.name: placed.part for placed in self.placed}
        names = [placed.part.name for placed in self.placed]
        return [(part, names.count(part.name)) for part in sorted(parts.values(), key=lambda part: part.bought)]


def lone(part: Part, record: Record, sized_keys: Mapping[str, Any]) -> Layout:
    return Layout((Placed(part, Placement()),), record, {"part": sized_keys})


def uniquely_named(placed: Sequence[Placed]) -> tuple[Placed, ...]:
    """Two boxes may each have a drain plug, of different sizes. The later becomes NAME_2."""
    variants: dict[str, list[Part]] = {}
    renamed = []
    for each in placed:
        known = variants.setdefault(each.part.name, [])
        if each.part not in known:
            known.append(each.part)
        number = known.index(each.part) + 1
        renamed.append(
            each if number == 1 else replace(each, part=replace(each.part, name=f"{each.part.name}_{number}"))
        )
    return tuple(renamed)
