"""A stepped tube along +Z from z = 0: a cartridge, a shim, a coupling, a disc, a carrier, a hub or a dog ring."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi
from typing import NamedTuple

from paramcad.catalog.splines import Spline
from paramcad.specs.bore import Hole
from paramcad.specs.outline import Outline, Segment, arc, joined, polygon
from paramcad.specs.selector import Dogs


class Zone(NamedTuple):
    """From the end of the last zone."""

    end: float
    diameter: float
    fit: str = ""
    spline: Spline | None = None  # the diameter is then a bore's minor, or the outside's major


def starts(zones: Sequence[Zone]) -> list[tuple[float, Zone]]:
    return list(zip([0.0, *(zone.end for zone in zones)], zones, strict=False))


@dataclass(frozen=True)
class Windows:
    """Slots for the planets, from a round end at each pin outward. One is on +X."""

    count: int
    distance: float
    width: float
    start: float
    length: float

    @property
    def outline(self) -> Outline:
        far = self.distance + self.width
        return joined(
            [
                arc((self.distance, 0), self.width / 2, pi / 2, 3 * pi / 2),
                Segment((far, -self.width / 2), (far, self.width / 2)),
            ]
        )


@dataclass(frozen=True)
class SleeveSpec:
    outside: tuple[Zone, ...]
    inside: tuple[Zone, ...]
    holes: tuple[Hole, ...] = ()
    note: str = ""
    windows: Windows | None = None
    dogs: tuple[Dogs, ...] = ()

    @property
    def length(self) -> float:
        return self.outside[-1].end

    @property
    def profile(self) -> Outline:
        outer, inner = (
            [(zone.diameter / 2, z) for start, zone in starts(zones) for z in (start, zone.end)]
            for zones in (self.outside, self.inside)
        )
        return polygon([*outer, *inner[::-1]])
