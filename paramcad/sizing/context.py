"""What a part is made of and how, where that is left to the file as a whole."""

from dataclasses import dataclass

from paramcad.catalog.materials import GearMaterial, Material
from paramcad.catalog.printing import MACHINED, PROCESSES, Process
from paramcad.design.drive import Safety
from paramcad.design.schema import Titled
from paramcad.errors import DesignError
from paramcad.specs.loading import Loaded
from paramcad.specs.part import Part, Spec


@dataclass(frozen=True)
class Context:
    safety: Safety
    process: Process = MACHINED

    def material_name(self, stated: str | None, usual: str) -> str:
        return stated or self.process.material or usual

    def prints(self, made_of: Material | GearMaterial) -> bool:
        """In a printed drive, the metal parts are still machined."""
        return self.process.printed and made_of.polymer

    def allowance(self, made_of: Material | GearMaterial) -> float:
        return self.process.hole_allowance * self.prints(made_of)

    def part(
        self, name: str, kind: str, spec: Spec, made_of: Material | GearMaterial, loaded: Loaded | None = None
    ) -> Part:
        rated = made_of if isinstance(made_of, Material) else None
        printed = self.prints(made_of)
        return Part(name, kind, spec, made_of.name, made_of.density, printed=printed, made_of=rated, loaded=loaded)

    def require_printable(self, made_of: Material | GearMaterial) -> None:
        if self.process.printed and not made_of.polymer:
            raise DesignError(
                f"{made_of.name} cannot be printed by {self.process.name}; "
                f"use a polymer such as {self.process.material}",
                "material",
            )


def context_of(design: Titled) -> Context:
    return Context(design.safety, PROCESSES[design.process])
