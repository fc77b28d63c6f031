"""Clashes and clearances between the drive's parts and the user's bodies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import fcl
import numpy as np
from manifold3d import Manifold, OpType

from paramcad.fitting.bodies import Body, tree_of
from paramcad.measure.scene import Box, Item, block, box_of, facets_of, overlap
from paramcad.results import Clash, Gap
from paramcad.solids.facets import Facets

_NOTHING = 1e-3  # mm³


@dataclass(frozen=True)
class Found:
    clash: Clash
    shape: Manifold | None = None


@dataclass(frozen=True)
class Bay:
    name: str
    space: Manifold
    skins: list[Body]  # what the clearance is measured to
    walled: bool


def bay_of(name: str, bodies: list[Body], middle: Box) -> Bay | None:
    """Solids that fill their own outline, or hold the drive's middle, are the space. Otherwise they are its walls.

    None if they are flat, and so enclose nothing.
    """
    hull = Manifold.hull_points(np.vstack([each.facets.vertices for each in bodies]))
    if hull.volume() < _NOTHING:
        return None
    if all(each.solid for each in bodies):
        whole = Manifold.batch_boolean([each.solid for each in bodies], OpType.Add)
        if whole.volume() > 0.6 * hull.volume() or not (whole ^ block(np.add(middle, [[-0.1], [0.1]]))).is_empty():
            return Bay(name, whole, [Body(name, facets_of(whole), False)], False)
    return Bay(name, hull, bodies, True)


def outside(items: Sequence[Item], bay: Bay) -> Iterator[Found]:
    for item in items:
        if (item.shrunk - bay.space).volume() > _NOTHING:
            yield _found(item.name, f"the outside of {bay.name}", item.exact - bay.space)


def clashes(items: Sequence[Item], bodies: Sequence[Body], filled: Sequence[tuple[str, Manifold]]) -> Iterator[Found]:
    """`filled` are the housings with their cavities, for a body that is shut in without touching."""
    for body in bodies:
        found = [each for item in items if overlap(item.box, body.box) and (each := _clash(item, body))]
        yield from found
        for name, solid in filled if not found else ():
            if not (block(body.facets.vertices[0] + [[-0.01], [0.01]]) - solid).volume():
                point = _point(body.box.mean(axis=0))
                yield Found(Clash(name, body.name, body.solid.volume() if body.solid else None, point), body.solid)


def _clash(item: Item, body: Body) -> Found | None:
    if body.solid:
        shared = (item.shrunk ^ body.solid).volume() > _NOTHING
        return _found(item.name, body.name, item.exact ^ body.solid) if shared else None
    request, result = fcl.CollisionRequest(enable_contact=True), fcl.CollisionResult()
    if fcl.collide(tree_of(facets_of(item.shrunk)), body.tree, request, result):
        return Found(Clash(item.name, body.name, None, _point(result.contacts[0].pos)))
    return None


def _found(part: str, other: str, shared: Manifold) -> Found:
    return Found(Clash(part, other, float(shared.volume()), _point(box_of(shared).mean(axis=0))), shared)


def least_gap(items: Sequence[Item], bodies: Sequence[Body]) -> Gap:
    """Pairs are tried in the order of the gap between their boxes, which no gap is less than."""
    ours, theirs = (np.array([each.box for each in side]) for side in (items, bodies))
    apart = np.maximum(ours[:, None, 0] - theirs[None, :, 1], theirs[None, :, 0] - ours[:, None, 1])
    bounds, best, trees = np.linalg.norm(apart.clip(0), axis=2), None, {}
    for i, j in zip(*np.unravel_index(bounds.argsort(axis=None), bounds.shape), strict=True):
        if best and bounds[i, j] >= best.distance_mm:
            break
        item, result = items[i], fcl.DistanceResult()
        if i not in trees:
            trees[i] = tree_of(Facets(item.vertices, item.mesh.facets.triangles))
        result.min_distance = best.distance_mm if best else 1e12
        distance = fcl.distance(trees[i], bodies[j].tree, fcl.DistanceRequest(enable_nearest_points=True), result)
        if not best or distance < best.distance_mm:
            here, there = map(_point, result.nearest_points)
            best = Gap(item.name, bodies[j].name, max(float(distance), 0), here, there)
    assert best
    return best


def _point(point: Any) -> tuple[float, float, float]:
    x, y, z = (round(float(each), 3) + 0.0 for each in point)
    return x, y, z
