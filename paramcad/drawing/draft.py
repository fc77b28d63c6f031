"""What a sheet is to say, before it has a scale. Views are in the part's millimetres."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from paramcad.catalog.fits import limits
from paramcad.drawing.marks import Box, Circle, Hatch, Shape, Stroke, line
from paramcad.drawing.symbols import Symbol, words
from paramcad.errors import DesignError
from paramcad.specs.outline import Outline
from paramcad.specs.placement import Placement

Side = Literal["left", "right", "above", "below"]
OUTWARD: dict[Side, complex] = {"left": -1, "right": 1, "above": 1j, "below": -1j}
DIAMETER = "Ø<>"
INCH = 25.4


class Style(NamedTuple):
    inch: bool
    first_angle: bool
    tolerance: str  # ISO 2768 class
    coarse: bool = False  # for a sheet that nothing is cut from

    @property
    def unit(self) -> float:
        return INCH if self.inch else 1.0

    @property
    def decimals(self) -> int:
        return 3 + self.inch - 2 * self.coarse

    def exact(self, length: float) -> str:
        return f"{length / self.unit:.{3 + self.inch}f}"

    def length(self, length: float) -> str:
        return f"{round(length / self.unit, self.decimals) + 0:.{self.decimals}f}".rstrip("0").rstrip(".")


class Linear(NamedTuple):
    ends: tuple[complex, complex]
    outward: complex  # it measures square to this
    label: str

    @property
    def span(self) -> frozenset[complex]:
        """The same for two that measure the same thing."""
        feet = (1j * self.outward * (end / self.outward).imag for end in self.ends)
        return frozenset(complex(round(foot.real, 3), round(foot.imag, 3)) for foot in feet)


class Across(NamedTuple):
    """A diameter, drawn through the part somewhere between two x."""

    between: tuple[float, float]
    diameter: float
    label: str


class Callout(NamedTuple):
    points: Sequence[complex]  # any of which its leader may start from
    symbol: Symbol
    towards: complex  # the way that it would best go
    tip: Literal["arrow", "dot", "none", "no leader"] = "arrow"
    nearest: float = 7.0
    either_side: bool = False  # of the X axis
    normal: complex = 0  # of its surface, if its leader must not graze that or pass through it
    extended: bool = False  # it points square at an extension line that rises from its point


@dataclass(eq=False)
class View:
    eye: Placement  # its X and Y are the view's, in the frame of what it shows
    seen_from: Side | None = None  # of the view that it is projected from
    parent: "View | None" = None
    title: str = ""
    shapes: list[Shape] = field(default_factory=list)
    axes: list[tuple[complex, complex]] = field(default_factory=list)
    solid: list[Stroke | Circle] = field(default_factory=list)  # no text may stand inside these
    linear: list[Linear] = field(default_factory=list)
    across: list[Across] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)
    cuts: list[tuple[complex, complex, complex, str]] = field(default_factory=list)  # ends, way of looking, letter

    @property
    def box(self) -> Box:
        return Box.joining(shape.box for shape in self.shapes)

    def seen(self, point: Sequence[float]) -> complex:
        offset = np.subtract(point, self.eye.origin)
        return complex(offset @ self.eye.across, offset @ self.eye.side)

    def line(self, start: complex, end: complex, layer: str = "OUTLINE") -> None:
        self.shapes.append(line(layer, start, end))

    def circle(self, center: complex, diameter: float, layer: str = "OUTLINE") -> None:
        self.shapes.append(Circle(center, diameter / 2, layer))

    def outline(self, outline: Outline, layer: str = "OUTLINE") -> None:
        self.shapes.append(Stroke.of(outline, layer))

    def cut_face(
        self, loops: Iterable[Outline], angle: float = 45, spacing: float = 2.5, layer: str = "OUTLINE"
    ) -> None:
        if strokes := tuple(Stroke.of(loop, layer) for loop in loops if loop):
            self.shapes += [*strokes, Hatch(strokes, angle, spacing)]

    def cross(self, center: complex, radius: float) -> None:
        self.axes += [(center - radius * way, center + radius * way) for way in (1, 1j)]

    def dimension(self, side: Side | complex, first: complex, second: complex, label: str = "<>") -> None:
        outward = OUTWARD[side] if isinstance(side, str) else side / abs(side)
        new = Linear((first, second), outward, label)
        if len(new.span) > 1:
            self.linear = [each for each in self.linear if each.span != new.span or each.label != "<>"]
            self.linear += [new] * (label != "<>" or all(each.span != new.span for each in self.linear))

    def diameter(self, side: Side, x: float, diameter: float, label: str = DIAMETER) -> None:
        """About the X axis."""
        self.dimension(side, complex(x, -diameter / 2), complex(x, diameter / 2), label)

    def point_out(self, points: Sequence[complex], towards: complex, *lines: str | Symbol) -> None:
        self.callouts.append(Callout(points, words(*lines), towards))

    def point_out_round(self, points: Sequence[complex], towards: complex, *lines: str | Symbol) -> None:
        """A surface that goes right round the X axis, and so is seen on both sides of it."""
        self.callouts.append(Callout(points, words(*lines), towards, either_side=True))

    def point_out_bore(self, points: Sequence[complex], away: int, *lines: str | Symbol) -> None:
        """From the air in it, by way of its left (-1) or right (1) end."""
        normal = -1j if points[0].imag > 0 else 1j
        self.callouts.append(Callout(points, words(*lines), away + normal, normal=normal))

    def point_out_face(self, corner: complex, away: int, *lines: str | Symbol) -> None:
        """By its top corner. An arrow on the corner itself could as well mean the cylinder."""
        self.callouts.append(Callout([corner], words(*lines), away, either_side=True, extended=True))


class Table(NamedTuple):
    title: str
    rows: Sequence[Sequence[str]]
    headed: bool = False  # its first row names the columns


@dataclass
class Draft:
    style: Style
    views: list[View] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    fits: dict[str, tuple[float, float]] = field(default_factory=dict)
    largest_sheet: str = "A2"
    enlarged_to: float = 125.0  # the most paper, in mm, that a small part is drawn larger to fill
    to_scale: bool = True  # a picture takes any scale that fills its sheet

    def view(self, eye: Placement, seen_from: Side | None = None, parent: View | None = None, title: str = "") -> View:
        """One that is seen from a side is projected from the first view, unless it has another parent."""
        self.views.append(View(eye, seen_from, parent or (self.views[0] if seen_from else None), title))
        return self.views[-1]

    def length(self, length: float) -> str:
        return self.style.length(length)

    def size(self, size: float) -> str:
        """In full, even on a coarse sheet: a fit is measured from it."""
        return self.style._replace(coarse=False).length(size)

    def between(self, high: float, low: float) -> str:
        return f"{self.style.exact(high)} / {self.style.exact(low)}"

    def fit(self, size: float, grade: str, sign: str = "Ø") -> str:
        """A dimension's label. Its limits go in the sheet's table."""
        if not grade:
            return f"{sign}<>"
        try:
            self.fits[f"{sign}{self.size(size)} {grade}"] = limits(size, grade)
        except DesignError:  # past the end of the tables, the class stands alone
            return f"{sign}<> {grade}"
        return f"{sign}<> {grade}"

    def fitted(self, size: float, grade: str) -> str:
        """The same for a diameter in words."""
        return self.fit(size, grade).replace("<>", self.size(size))

    def note(self, text: str) -> None:
        if text and (text := text.rstrip(".") + ".") not in self.notes:
            self.notes.append(text)


def tolerance_grade(size: float, grade: int) -> float:
    """The width of IT5 to IT11."""
    low, high = limits(min(max(size, 1), 500), f"h{grade}")
    return round(high - low, 6)
