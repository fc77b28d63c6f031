"""Two external gears in mesh on parallel axes (ISO 21771)."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import acos, cos, pi, sin, tan

from paramcad.errors import DesignError
from paramcad.teeth.involute import Teeth, inverse_involute, involute


@dataclass(frozen=True)
class Mesh:
    """Lengths along the line of action are measured from each gear's own base circle."""

    gears: tuple[Teeth, Teeth]
    face_width: float  # common to both

    @cached_property
    def pressure_angle(self) -> float:
        """Transverse, at the working pitch circles."""
        a, b = self.gears
        spread = 2 * tan(a.pressure_angle) * (a.shift + b.shift) / (a.count + b.count)
        if (value := involute(a.transverse_pressure_angle) + spread) < 1e-4:
            raise DesignError("the shifts are too negative for these gears to mesh; raise their sum", "profile_shift")
        return inverse_involute(value) if spread else a.transverse_pressure_angle

    @cached_property
    def center_distance(self) -> float:
        return round(self.pitch_radius(0) + self.pitch_radius(1), 6)

    def pitch_radius(self, gear: int) -> float:
        return self.gears[gear].base_radius / cos(self.pressure_angle)

    @property
    def pinion(self) -> int:
        """The index of the smaller gear."""
        return int(self.gears[1].count < self.gears[0].count)

    @property
    def base_pitch(self) -> float:
        return 2 * pi * self.gears[0].base_radius / self.gears[0].count

    @cached_property
    def line_of_action(self) -> float:
        return self.center_distance * sin(self.pressure_angle)

    def deepest_reach(self, gear: int) -> float:
        """Where the mate's tip crosses the line of action; negative past the base circle."""
        mate = self.gears[1 - gear]
        return self.line_of_action - mate.base_radius * mate.roll(mate.tip_radius)

    def _form_start(self, gear: int) -> float:
        teeth = self.gears[gear]
        return teeth.base_radius * teeth.roll(teeth.form_radius)

    def contact_start(self, gear: int) -> float:
        """The lowest contact on this gear: an undercut can end it before the mate's tip does."""
        return max(self.deepest_reach(gear), self._form_start(gear))

    def interference_margin(self, gear: int) -> float:
        """How far the mate's tip stays from the root fillet, or from the base circle over an undercut."""
        return self.deepest_reach(gear) - (0 if self.gears[gear].undercut else self._form_start(gear))

    @cached_property
    def contact_length(self) -> float:
        return self.line_of_action - self.contact_start(0) - self.contact_start(1)

    @property
    def contact_ratio(self) -> float:
        return self.contact_length / self.base_pitch

    @property
    def overlap_ratio(self) -> float:
        return self.face_width * sin(abs(self.gears[0].helix_angle)) / (pi * self.gears[0].module)


def with_shortened_tips(mesh: Mesh) -> Mesh:
    """Shifted gears part by less than their shifts; shorter tips keep the root clearance."""
    a, b = mesh.gears
    cut = a.shift + b.shift - (mesh.center_distance - a.radius - b.radius) / a.module
    if cut < 1e-9:
        return mesh
    return replace(mesh, gears=(replace(a, addendum=a.addendum - cut), replace(b, addendum=b.addendum - cut)))


def shift_sum(a: Teeth, b: Teeth, center_distance: float) -> float:
    """The sum of shifts that meshes two gears at a centre distance beyond their base circles."""
    working = acos((a.base_radius + b.base_radius) / center_distance)
    return (
        (involute(working) - involute(a.transverse_pressure_angle)) * (a.count + b.count) / (2 * tan(a.pressure_angle))
    )


def mate_angle(mesh: Mesh, tooth_angle: float) -> float:
    """Where a tooth of the second gear stands, with the backlash shared, given one of the first.

    Both angles are in one transverse plane, from the line that runs from the first axis to the second.
    """
    a, b = mesh.gears
    return pi + (pi - tooth_angle * a.count) / b.count
