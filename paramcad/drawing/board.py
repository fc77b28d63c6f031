"""Keeps track of what a view has covered, so that each text can be given a free place."""

from collections.abc import Iterable

from PIL import Image, ImageDraw

from paramcad.drawing.marks import Box, Circle, Dimension, Hatch, Mark, Shape, Stroke, Text

_MARGIN, _PIXELS = 220.0, 2.0  # mm round the view, and pixels to the mm
_BREATH = 0.3  # round a text
Line = tuple[complex, complex]


class Board:
    def __init__(self, view: Box) -> None:
        self._area = view.grown(_MARGIN)
        self._ink = Image.new("1", (int(self._area.size.real * _PIXELS), int(self._area.size.imag * _PIXELS)))
        self._pen = ImageDraw.Draw(self._ink)
        self._texts: list[Box] = []
        self.promised: list[Line] = []  # extension lines that are still to be drawn
        self.marks: list[Mark] = []

    def add(self, marks: Iterable[Mark]) -> None:
        for mark in marks:
            self.marks.append(mark)
            parts: list[Shape | Text] = [mark.text, *mark.strokes] if isinstance(mark, Dimension) else [mark]
            for each in parts:
                if isinstance(each, Text):
                    self.reserve(each.box)
                elif isinstance(each, Hatch):
                    self.fill(max(each.loops, key=lambda loop: abs(loop.box.size)))
                else:
                    self._pen.line(self._pixels(each), 1)

    def reserve(self, box: Box) -> None:
        self._texts.append(box.grown(_BREATH))
        self._pen.rectangle(self._window(box), 1)

    def fill(self, shape: Stroke | Circle) -> None:
        self._pen.polygon(self._pixels(shape), 1)

    def is_free(self, box: Box) -> bool:
        box = box.grown(_BREATH)
        left, low, right, high = self._window(box)
        if self._ink.crop((left, low, right + 1, high + 1)).getbbox():
            return False
        return not any(box.crossed(*each) for each in self.promised)

    def misses_texts(self, start: complex, end: complex) -> bool:
        near = Box(
            min(start.real, end.real), min(start.imag, end.imag), max(start.real, end.real), max(start.imag, end.imag)
        )
        return not any(box.meets(near) and box.crossed(start, end) for box in self._texts)

    def _pixels(self, shape: Stroke | Circle) -> list[float]:
        return list(((shape.flattened - self._area.low) * _PIXELS).view(float))

    def _window(self, box: Box) -> tuple[int, int, int, int]:
        left, low, right, high = (int(side * _PIXELS) for side in box.moved(-self._area.low))
        return left, low, right, high
