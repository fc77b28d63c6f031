"""The stress on a part's surface, seen from the side of its peak."""

import numpy as np
from matplotlib import colormaps
from PIL import Image, ImageDraw, ImageFont

from paramcad.analysis.mesh import Mesh, Reals
from paramcad.analysis.stress import Reading
from paramcad.analysis.surface import sampled
from paramcad.drawing.raster import Drawn, render

_BANDS, _STEPS = 10, 4
_SIZE, _KEY = (900, 700), 130


def stress_picture(mesh: Mesh, stress: Reals, reading: Reading, label: str) -> Image.Image:
    """`stress` is at the nodes. What stands between the eye and the peak is cut away."""
    grid = [(i, j) for i in range(_STEPS + 1) for j in range(_STEPS + 1 - i)]
    corners = [((i, j), (i + 1, j), (i, j + 1)) for i, j in grid] + [
        ((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i, j in grid
    ]
    pieces = np.array([[grid.index(each) for each in three] for three in corners if set(three) <= set(grid)])
    shapes, points, _ = sampled(mesh, mesh.triangles, np.array(grid) / _STEPS)
    triangles = points[:, pieces].reshape(-1, 3, 3)
    levels = (stress[mesh.triangles] @ shapes.T)[:, pieces].mean(axis=2).ravel()
    bands = (levels / reading.peak * _BANDS).astype(int).clip(0, _BANDS - 1)

    eye = reading.normal / np.linalg.norm(reading.normal) + [0.3, 0.25, 0.35]
    eye /= np.linalg.norm(eye)
    offsets, size = triangles.mean(axis=1) - reading.point, np.linalg.norm(np.ptp(mesh.points, axis=0))
    ahead = offsets @ eye
    if (ahead[np.linalg.norm(np.cross(offsets, eye), axis=1) < 0.02 * size] > 0.08 * size).any():
        bands[ahead > 0.08 * size] = -1
    colours = [colormaps["turbo"](0.08 + 0.86 * band / (_BANDS - 1))[:3] for band in range(_BANDS)]
    things = [
        Drawn(own.reshape(-1, 3), np.arange(3 * len(own)).reshape(-1, 3), colour)
        for band, colour in enumerate(colours)
        if len(own := triangles[bands == band])
    ]
    picture = Image.new("RGB", (_SIZE[0] + _KEY, _SIZE[1]), "white")
    picture.paste(render(things, tuple(eye), _SIZE))
    pen, font, left = ImageDraw.Draw(picture), ImageFont.load_default(16), _SIZE[0] + 10
    pen.text((left, 100), f"{label}\nMPa", "black", font)
    for band, colour in enumerate(colours):
        pen.rectangle((left, 520 - 40 * band, left + 28, 560 - 40 * band), tuple(int(255 * each) for each in colour))
    for band in range(_BANDS + 1):
        pen.text((left + 36, 560 - 40 * band), f"{float(f'{reading.peak * band / _BANDS:.3g}'):g}", "black", font, "lm")
    return picture
