"""What loads a part and what holds it, on the faces that its builder names."""

from dataclasses import dataclass, field, replace
from math import hypot, inf

from paramcad.specs.placement import Placement, Vector

NONE: Vector = (0.0, 0.0, 0.0)
FREEDOMS = "x", "y", "z", "rx", "ry", "rz"


@dataclass(frozen=True)
class Patch:
    """What of those faces lies within `reach` of `at`, along each of its axes."""

    name: str
    faces: tuple[str, ...]
    at: Placement = field(default_factory=Placement)
    reach: Vector = (inf, inf, inf)

    @staticmethod
    def whole(face: str, at: Placement | None = None) -> "Patch":
        return Patch(face, (face,), at or Placement())

    @staticmethod
    def band(name: str, faces: tuple[str, ...], at: Placement, width: float) -> "Patch":
        return Patch(name, faces, at, (inf, inf, width / 2))


@dataclass(frozen=True)
class Load:
    patch: Patch
    point: Vector | None  # none: evenly over the patch, wherever that puts it
    force: Vector = NONE
    moment: Vector = NONE  # about the point
    pressed: bool = False  # its force bears on the half of a cylinder that faces it

    def moved(self, by: Placement) -> "Load":
        patch = replace(self.patch, at=by.then(self.patch.at))
        return Load(
            patch,
            self.point and by.point(*self.point),
            by.direction(*self.force),
            by.direction(*self.moment),
            self.pressed,
        )


@dataclass(frozen=True)
class Hold:
    """Stops the patch's mean motion about `at` in those freedoms, leaving it free to strain. With none, it clamps."""

    patch: Patch
    freedoms: tuple[str, ...] = ()


@dataclass(frozen=True)
class Loaded:
    """A part's governing case, in its own frame."""

    case: str
    loads: tuple[Load, ...]
    holds: tuple[Hold, ...]

    @property
    def severity(self) -> float:
        return sum(hypot(*load.force) for load in self.loads)
