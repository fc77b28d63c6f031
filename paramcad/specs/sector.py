"""A few teeth on their rim, cut out of a gear for FEA. The middle one is centred on +X at z = 0."""

from dataclasses import dataclass

from paramcad.teeth.involute import Teeth


@dataclass(frozen=True)
class ToothSector:
    teeth: Teeth
    face_width: float  # centred on z = 0
    each_side: int  # teeth beside the middle one
    rim: float  # under the roots
