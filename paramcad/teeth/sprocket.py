"""A sprocket's teeth, midway between the least and the greatest gap of ISO 606, and a chain's run round two."""

from cmath import phase, rect
from dataclasses import dataclass
from functools import cached_property
from math import acos, asin, ceil, cos, pi, radians, sin, tan

from paramcad.catalog.chains import Chain
from paramcad.numeric import clamp, root

_NEAR = (0, -1, 1)


@dataclass(frozen=True)
class SprocketTeeth:
    chain: Chain
    count: int

    @property
    def radius(self) -> float:
        """Of the circle through the rollers' centres."""
        return self.chain.pitch / (2 * sin(pi / self.count))

    @property
    def root_radius(self) -> float:
        return self.radius - self.chain.roller / 2

    @property
    def tip_radius(self) -> float:
        pitch = self.chain.pitch
        return self.root_radius + (1.25 * pitch + pitch * (1 - 1.6 / self.count)) / 4

    @property
    def shroud_radius(self) -> float:
        """Of the largest hub that the chain's plates clear."""
        return (self.chain.pitch / tan(pi / self.count) - 1.04 * self.chain.plate_height - 0.76) / 2

    @property
    def width(self) -> float:
        """Of one row of teeth."""
        share = 0.93 + 0.02 * (self.chain.pitch > 12.7) - 0.02 * (self.chain.strands > 1)
        return round(share * self.chain.inner_width, 1)

    @property
    def side_relief(self) -> float:
        """Off each side of the tip."""
        return min(0.13 * self.chain.pitch, 0.3 * self.width)

    @property
    def seat_radius(self) -> float:
        return float(0.505 * self.chain.roller + 0.0345 * self.chain.roller ** (1 / 3))

    @property
    def flank_radius(self) -> float:
        return self.chain.roller * (0.12 * (self.count + 2) + 0.008 * (self.count**2 + 180)) / 2

    @cached_property
    def half_gap(self) -> tuple[complex, complex, complex]:
        """With the gap on +X: where the seat meets the flank, the flank's middle, and its end on the tip circle."""
        outward = rect(1, pi - radians(130 - 90 / self.count) / 2)
        seat, flank, tip = self.seat_radius, self.flank_radius, self.tip_radius
        start = self.root_radius + seat + seat * outward
        center = start + flank * outward
        end = rect(tip, phase(center) - acos((tip**2 + abs(center) ** 2 - flank**2) / (2 * tip * abs(center))))
        middle = (start + end) / 2 - center
        return start, center + middle * flank / abs(middle), end


@dataclass(frozen=True)
class ChainRun:
    """The driver is at the origin, and the driven sprocket on +X."""

    chain: Chain
    counts: tuple[int, int]
    links: int

    @cached_property
    def sprockets(self) -> tuple[SprocketTeeth, SprocketTeeth]:
        return SprocketTeeth(self.chain, self.counts[0]), SprocketTeeth(self.chain, self.counts[1])

    @cached_property
    def distance(self) -> float:
        """At which the chain is just taut."""
        least = abs(_spread(self.counts)) + 1e-9
        return round(self.chain.pitch * root(lambda c: exact_links(self.counts, c) - self.links, least, self.links), 2)

    @property
    def slope(self) -> float:
        """Of the strand on the +Y side."""
        return asin((self.sprockets[1].radius - self.sprockets[0].radius) / self.distance)

    @property
    def wrap(self) -> float:
        """On the smaller sprocket."""
        return pi - 2 * abs(self.slope)

    def rollers(self, tooth_angle: float) -> tuple[list[complex], float]:
        """Their centres in order, for a driver's tooth at that angle; and the angle of a driven tooth.

        The strand on +Y is tight. The other takes up the slight slack, shared between its links.
        """
        driver, driven = self.sprockets
        steps, leaves = (2 * pi / driver.count, 2 * pi / driven.count), pi / 2 + self.slope
        seat = tooth_angle + steps[0] / 2
        seat += steps[0] * round((leaves - seat) / steps[0])
        span = round(self.distance * cos(self.slope) / self.chain.pitch)
        tights = [(seat + i * steps[0], span + more) for i in _NEAR for more in _NEAR]
        first, tight = min(tights, key=lambda each: self._cuts_in(each[0], self._meets(*each), 1))
        meets = self._meets(first, tight)
        wraps = round((2 * pi - leaves - first) / steps[0]), round((meets + leaves) / steps[1])
        slacks = [(wraps[0] + i, wraps[1] + j) for i in _NEAR for j in _NEAR]
        on_driver, on_driven = min(
            slacks, key=lambda n: self._cuts_in(first + n[0] * steps[0], meets - n[1] * steps[1], -1)
        )
        far = [self.distance + rect(driven.radius, meets - i * steps[1]) for i in range(on_driven + 1)]
        near = [rect(driver.radius, first + i * steps[0]) for i in range(on_driver, -1, -1)]
        slack = self.links - tight - on_driven - on_driver
        rollers = [*_spaced(near[-1], far[0], tight), *far[:-1], *_spaced(far[-1], near[0], slack), *near[:-1]]
        return rollers, meets + steps[1] / 2

    def _meets(self, first: float, links: int) -> float:
        """Where a straight strand of that many links, from the driver's seat at `first`, meets the driven sprocket."""
        away, radius = rect(self.sprockets[0].radius, first) - self.distance, self.sprockets[1].radius
        cosine = (abs(away) ** 2 + radius**2 - (links * self.chain.pitch) ** 2) / (2 * abs(away) * radius)
        return phase(away) % (2 * pi) - acos(clamp(cosine, -1, 1))

    def _cuts_in(self, first: float, second: float, side: int) -> float:
        """How far the neighbouring seats stand outside a strand between seats at those angles."""
        seats = [
            [center + rect(teeth.radius, angle + 2 * pi * i / teeth.count) for i in (0, -1, 1)]
            for teeth, center, angle in zip(self.sprockets, (0, self.distance), (first, second), strict=True)
        ]
        start, along = seats[0][0], seats[1][0] - seats[0][0]
        return max(side * ((seat - start) * abs(along) / along).imag for each in seats for seat in each[1:])


def _spaced(start: complex, end: complex, count: int) -> list[complex]:
    return [start + (end - start) * i / count for i in range(count)]


def _spread(counts: tuple[int, int]) -> float:
    """The difference of the pitch radii, in pitches."""
    return (1 / sin(pi / counts[1]) - 1 / sin(pi / counts[0])) / 2


def exact_links(counts: tuple[int, int], pitches: float) -> float:
    """For a centre distance in pitches. The handbooks' series for this leaves a chain too short at high ratios."""
    slope = asin(_spread(counts) / pitches)
    return 2 * pitches * cos(slope) + sum(counts) / 2 + (counts[1] - counts[0]) * slope / pi


def even_links(counts: tuple[int, int], pitches: float) -> int:
    return 2 * ceil(exact_links(counts, pitches) / 2 - 1e-3)
