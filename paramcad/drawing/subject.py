"""All that a part's sheet is drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass

from paramcad.measure.scene import PartMesh
from paramcad.sizing.pairings import Pairing
from paramcad.specs.part import Part


@dataclass(frozen=True)
class Subject:
    part: Part
    mesh: PartMesh
    pairings: Sequence[Pairing]

    @property
    def machined(self) -> bool:
        return not self.part.printed
