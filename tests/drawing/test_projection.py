import cadquery as cq
import numpy as np
from pytest import approx

from paramcad.drawing.projection import Edged, project
from paramcad.solids.facets import facet
from paramcad.specs.arcs import lines_and_arcs
from paramcad.specs.placement import Placement


def visible_edges(solids, eye):
    chains = project([(Edged(each), Placement()) for each in solids], eye).chains
    return [lines_and_arcs(chain, 0.015) for chain in chains]


def drawn_length(outlines):
    total = 0
    for segment in (segment for outline in outlines for segment in outline):
        start, end = complex(*segment.start), complex(*segment.end)
        sweep = (
            4 * np.arctan(2 * abs(complex(*segment.middle) - (start + end) / 2) / abs(end - start))
            if segment.middle
            else 0
        )
        total += abs(end - start) * (sweep / 2 / np.sin(sweep / 2) if sweep else 1)
    return total


def test_a_blind_hole_is_seen_from_its_own_side_only():
    block = facet(cq.Workplane().box(40, 30, 10).faces(">Z").hole(12, 5).val())
    assert drawn_length(visible_edges([block], Placement())) == approx(140 + 12 * np.pi, rel=0.002)
    assert drawn_length(visible_edges([block], Placement().facing(-1))) == approx(140, rel=0.002)


def test_a_nearer_solid_hides_part_of_an_edge():
    back, front = (facet(cq.Solid.makeBox(20, 20, 5, corner)) for corner in ((0, 0, 0), (10, 10, 9)))
    assert drawn_length(visible_edges([back, front], Placement())) == approx(140, rel=0.002)


def test_a_circle_is_an_arc_and_a_hexagon_is_not():
    assert [bool(s.middle) for s in lines_and_arcs(10 * np.exp(1j * np.linspace(0, 3, 60)), 0.01)] == [True]
    assert [bool(s.middle) for s in lines_and_arcs(10 * np.exp(1j * np.arange(7) * np.pi / 3), 0.01)] == [False] * 6
