from dataclasses import replace
from math import pi

import cadquery as cq
import trimesh
from pytest import approx

from paramcad.solids import facets


def test_a_mesh_that_does_not_close_is_made_again_by_the_usual_mesher(monkeypatch):
    meshed, ring = facets._meshed, cq.Solid.makeTorus(20, 4)

    def with_a_hole(*asked):
        found = meshed(*asked)
        return replace(found, triangles=found.triangles[1:]) if "Delabella" in asked[-1].name else found

    first = facets.facet_solid(ring)
    monkeypatch.setattr(facets, "_meshed", with_a_hole)
    for found in (first, facets.facet_solid(ring)):
        mesh = trimesh.Trimesh(found.vertices, found.triangles)
        assert mesh.is_watertight and mesh.volume == approx(2 * pi**2 * 20 * 4**2, rel=0.005)
