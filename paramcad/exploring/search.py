"""Sizes candidates in generations, each bred from the best so far, and builds the best few."""

from collections import Counter
from collections.abc import Callable, Sequence
from math import prod
from random import Random

from paramcad.design.exploring import Exploring
from paramcad.design.reader import Design
from paramcad.design.schema import DriveFile
from paramcad.errors import DesignError
from paramcad.exploring.space import GENES, Point
from paramcad.exploring.trials import Trial, build_candidate, size_candidate
from paramcad.exploring.workers import Workers
from paramcad.numeric import clamp

_GENERATION, _PARENTS = 32, 6  # fixed, so that the result does not depend on the number of cores
_ROUGH = 1.01  # of an estimated size


def merit(trial: Trial, aim: str) -> tuple[float, ...]:
    """Less is better."""
    first = {"mass": trial["mass"], "size": prod(trial["size"]), "efficiency": -round(trial["efficiency"], 9)}[aim]
    return first, trial["mass"]


def overflow(trial: Trial, limits: Exploring) -> float:
    """How many times larger than its box it is."""
    return (
        float(max(size / most for size, most in zip(trial["size"], limits.within, strict=True)))
        if limits.within
        else 0.0
    )


class Search:
    def __init__(self, design: Design, workers: Workers, progress: Callable[[str], None]) -> None:
        assert isinstance(design.tables, DriveFile)
        self.written, self.limits, self.workers, self.progress = (
            design.written,
            design.tables.explore,
            workers,
            progress,
        )
        self.trials: list[Trial] = []
        self.built: dict[int, Trial] = {}  # by the index of the trial

    def run(self) -> None:
        """The first trial is the design as plain sizing has it."""
        self._size([[]], [])
        usual, points, random = self.trials[0].get("stages", []), list[Point]([[]]), Random(0)
        if self.limits.same_materials and not usual:
            raise DesignError(
                f"plain sizing gives no materials to keep: {self.trials[0]['fault']}", "explore.same_materials"
            )
        while (left := self.limits.candidates - len(self.trials)) > 0:
            parents = [points[index] for index in self._ranked(rough=True) if index][:_PARENTS]
            fresh = len(self.trials) < self.limits.candidates / 4 or not parents
            batch = [_random(random) if fresh else _bred(parents, random) for _ in range(min(_GENERATION, left))]
            points += batch
            self._size(batch, usual)
        self._build()

    def _size(self, points: Sequence[Point], usual: Sequence[Trial]) -> None:
        counter = iter(range(len(self.trials) + 1, 10**6))
        asked = [{"design": self.written, "usual": usual, "point": point} for point in points]
        self.trials += self.workers.run(
            size_candidate,
            asked,
            lambda: self.progress(f"Sizing candidate {next(counter)} of {self.limits.candidates}"),
        )

    def _ranked(self, rough: bool = False) -> list[int]:
        """The distinct ones that pass, best first. If `rough`, those that overflow the box follow."""
        passing = {
            each["summary"]: index for index, each in reversed(list(enumerate(self.trials))) if not each["fault"]
        }

        def rank(index: int) -> tuple[float, ...]:
            return (
                max(overflow(self.trials[index], self.limits), _ROUGH),
                *merit(self.trials[index], self.limits.aim),
                index,
            )

        return [index for index in sorted(passing.values(), key=rank) if rough or rank(index)[0] == _ROUGH]

    def _build(self) -> None:
        """Until enough pass on their solids too, or three times that many have been tried."""
        waiting = self._ranked()[: 3 * self.limits.finalists]
        while batch := [*[0] * (0 not in self.built and "design" in self.trials[0]), *waiting[: self._wanted]]:
            batch, waiting = list(dict.fromkeys(batch)), [each for each in waiting if each not in batch]
            self.progress(f"Building {len(batch)} of them")
            asked = [{"design": self.trials[index]["design"]} for index in batch]
            for index, built in zip(batch, self.workers.run(build_candidate, asked, lambda: None), strict=True):
                too_large = "it does not fit in the box" if "size" in built and overflow(built, self.limits) > 1 else ""
                self.built[index] = (
                    self.trials[index] | built | {"fault": self.trials[index]["fault"] or built["fault"] or too_large}
                )

    @property
    def _wanted(self) -> int:
        """The default is built for comparison, and counts only if it is among the best."""
        counted = set(self._ranked()[: self.limits.finalists]) | set(self.built) - {0}
        return max(self.limits.finalists - sum(not each["fault"] for i, each in self.built.items() if i in counted), 0)

    @property
    def finalists(self) -> list[int]:
        """Best first, by their solids."""
        passing = [index for index, each in self.built.items() if not each["fault"]]
        return sorted(passing, key=lambda index: merit(self.built[index], self.limits.aim))[: self.limits.finalists]

    @property
    def usual_fault(self) -> str:
        faults = (
            self.built.get(index, each)["fault"] or "it does not fit in the box"
            for index, each in enumerate(self.trials)
        )
        return str(Counter(faults).most_common(1)[0][0])


def _random(random: Random) -> Point:
    return [round(random.random(), 4) for _ in range(GENES)]


def _bred(parents: Sequence[Point], random: Random) -> Point:
    first, second = (parents[int(len(parents) * random.random() ** 2)] for _ in range(2))
    mixed = (b if random.random() < 0.25 else a for a, b in zip(first, second, strict=True))
    return [round(clamp(gene + random.gauss(0, 0.2) * (random.random() < 0.35), 0, 1), 4) for gene in mixed]
