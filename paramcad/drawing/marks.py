"""What stands on a sheet, in millimetres of paper. A point is x + iy. Both formats are written from these."""

from cmath import rect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import atan, ceil, radians
from typing import NamedTuple

import numpy as np

from paramcad.drawing.lettering import SMALL, text_width
from paramcad.specs.arcs import Points
from paramcad.specs.outline import Outline, bulge


class Pen(NamedTuple):
    colour: int  # AutoCAD's index
    weight: float
    dashes: tuple[float, ...] = ()


LAYERS = {
    "FRAME": Pen(7, 0.7),
    "OUTLINE": Pen(7, 0.5),
    "THIN": Pen(7, 0.25),
    "HIDDEN": Pen(7, 0.25, (3, 1)),
    "CENTER": Pen(1, 0.18, (8, 1, 1, 1)),
    "HATCH": Pen(8, 0.18),
    "DIMENSIONS": Pen(5, 0.18),
    "NOTES": Pen(7, 0.25),
    "TABLES": Pen(7, 0.25),
}


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def round(points: Iterable[complex] | Points) -> "Box":
        if isinstance(points, np.ndarray) and len(points) > 40:
            return Box(*map(float, (points.real.min(), points.imag.min(), points.real.max(), points.imag.max())))
        found = points.tolist() if isinstance(points, np.ndarray) else list(points)  # numpy is slower on so few
        xs, ys = [point.real for point in found], [point.imag for point in found]
        return Box(min(xs), min(ys), max(xs), max(ys))

    @staticmethod
    def joining(boxes: Iterable["Box"]) -> "Box":
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    @property
    def size(self) -> complex:
        return complex(self.right - self.left, self.top - self.bottom)

    @property
    def low(self) -> complex:
        return complex(self.left, self.bottom)

    @property
    def middle(self) -> complex:
        return self.low + self.size / 2

    def moved(self, by: complex) -> "Box":
        return Box(self.left + by.real, self.bottom + by.imag, self.right + by.real, self.top + by.imag)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )

    def crossed(self, start: complex, end: complex) -> bool:
        first, last = 0.0, 1.0
        for at, run, low, high in (
            (start.real, (end - start).real, self.left, self.right),
            (start.imag, (end - start).imag, self.bottom, self.top),
        ):
            if abs(run) < 1e-9:
                if not low < at < high:
                    return False
            else:
                enters, leaves = sorted(((low - at) / run, (high - at) / run))
                first, last = max(first, enters), min(last, leaves)
        return first < last


@dataclass(frozen=True, eq=False)
class Stroke:
    """A polyline. A bulge, as DXF has it, makes an arc of the piece that starts at its point."""

    points: Points
    layer: str
    bulges: tuple[float, ...] = ()
    filled: bool = False

    @staticmethod
    def of(outline: Outline, layer: str) -> "Stroke":
        points = np.array([*(complex(*each.start) for each in outline), complex(*outline[-1].end)])
        return Stroke(points, layer, tuple(map(bulge, outline)) if any(each.middle for each in outline) else ())

    def scaled(self, factor: float) -> "Stroke":
        return Stroke(self.points * factor, self.layer, self.bulges, self.filled)

    @property
    def flattened(self) -> Points:
        if not self.bulges:
            return self.points
        pieces = []
        for start, end, bulging in zip(self.points.tolist(), self.points[1:].tolist(), self.bulges, strict=False):
            if abs(bulging) < 1e-6:
                pieces.append(start)
                continue
            sweep = 4 * atan(bulging)
            center = start + (end - start) / (1 - rect(1, sweep))
            steps = ceil(abs(sweep) * max(abs(start - center), 2) ** 0.5 * 2.5)
            pieces += [center + (start - center) * rect(1, sweep * i / steps) for i in range(steps)]
        return np.array([*pieces, self.points[-1]])

    @cached_property
    def box(self) -> Box:
        return Box.round(self.flattened)


@dataclass(frozen=True)
class Circle:
    center: complex
    radius: float
    layer: str

    def scaled(self, factor: float) -> "Circle":
        return Circle(self.center * factor, self.radius * factor, self.layer)

    @property
    def flattened(self) -> Points:
        return np.asarray(self.center + self.radius * np.exp(2j * np.pi * np.linspace(0, 1, 25 + int(self.radius))))

    @property
    def box(self) -> Box:
        return Box.round([self.center]).grown(self.radius)


@dataclass(frozen=True, eq=False)
class Hatch:
    loops: tuple[Stroke, ...]  # one inside another is a hole
    angle: float = 45.0
    spacing: float = 2.5

    def scaled(self, factor: float) -> "Hatch":
        return Hatch(tuple(loop.scaled(factor) for loop in self.loops), self.angle, self.spacing)

    @property
    def box(self) -> Box:
        return Box.joining(loop.box for loop in self.loops)


@dataclass(frozen=True)
class Text:
    text: str
    at: complex  # on its baseline: at the start, or the middle if `centred`
    layer: str = "NOTES"
    height: float = SMALL  # of a capital
    angle: float = 0.0  # degrees
    centred: bool = False

    @property
    def box(self) -> Box:
        width, turn = text_width(self.text, self.height), rect(1, radians(self.angle))
        corners = (complex(x - width / 2 * self.centred, y * self.height) for x in (0, width) for y in (-0.25, 1.05))
        return Box.round(self.at + turn * corner for corner in corners)


@dataclass(frozen=True)
class Dimension:
    """The distance between two points, along `angle`."""

    ends: tuple[complex, complex]
    base: complex  # on the dimension line
    angle: float
    label: str  # with <> for the measurement
    value: float  # mm of the part
    text: Text
    strokes: tuple[Stroke, ...]

    @property
    def box(self) -> Box:
        return Box.joining([self.text.box, *(each.box for each in self.strokes)])


Shape = Stroke | Circle | Hatch
Mark = Shape | Text | Dimension


@dataclass(frozen=True)
class Figure:
    """Marks that are placed together."""

    marks: tuple[Mark, ...]
    box: Box
    at: complex = 0j

    @staticmethod
    def of(marks: Iterable[Mark]) -> "Figure":
        kept = tuple(marks)
        return Figure(kept, Box.joining(mark.box for mark in kept))

    def moved(self, by: complex) -> "Figure":
        return Figure(self.marks, self.box.moved(by), self.at + by)

    @property
    def texts(self) -> Iterator[Text]:
        return (m.text if isinstance(m, Dimension) else m for m in self.marks if isinstance(m, Text | Dimension))


def line(layer: str, *points: complex) -> Stroke:
    return Stroke(np.array(points, dtype=complex), layer)


def frame(layer: str, box: Box) -> Stroke:
    low, high = box.low, box.low + box.size
    return line(layer, low, complex(high.real, low.imag), high, complex(low.real, high.imag), low)


def arrow(layer: str, tip: complex, towards: complex, length: float = 2.5) -> Stroke:
    back = -length * towards / abs(towards)
    return Stroke(np.array([tip, tip + back * (1 + 0.14j), tip + back * (1 - 0.14j), tip]), layer, filled=True)


def shifted(marks: Sequence[Stroke | Circle | Text], by: complex) -> list[Stroke | Circle | Text]:
    return [
        Stroke(each.points + by, each.layer, each.bulges, each.filled)
        if isinstance(each, Stroke)
        else Circle(each.center + by, each.radius, each.layer)
        if isinstance(each, Circle)
        else Text(each.text, each.at + by, each.layer, each.height, each.angle, each.centred)
        for each in marks
    ]
