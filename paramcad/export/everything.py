"""Builds a Layout, measures it, and writes the export folder."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from paramcad.design.reader import Design
from paramcad.design.schema import DriveFile
from paramcad.design.writer import dumps
from paramcad.drawing.dxf import write_dxf
from paramcad.drawing.pdf import write_pdf
from paramcad.drawing.sheets import pages
from paramcad.export import step
from paramcad.export.bodies import bodies
from paramcad.export.bom import parts_list, write_bom
from paramcad.export.charts import write_chart
from paramcad.export.folder import replacing
from paramcad.export.meshes import write_glb, write_stl
from paramcad.export.preview import write_preview
from paramcad.export.printing import laid_flat, write_3mf, write_profile
from paramcad.export.viewer import viewer_page
from paramcad.measure.installed import installed
from paramcad.measure.survey import Survey, survey
from paramcad.records import Record
from paramcad.report.page import Pictures, data_url, render
from paramcad.results import Results, SumpResult, Triple, results_of
from paramcad.sizing.interfaces import mounting_points, shaft_ends
from paramcad.sizing.layout import Layout
from paramcad.solids.envelope import envelope
from paramcad.solids.model import build_model
from paramcad.solids.shapes import location
from paramcad.specs.flat import cutting_profile


def export(design: Design, layout: Layout, folder: Path, progress: Callable[[str], None]) -> Results:
    with replacing(folder) as out:
        model = build_model(layout, progress)
        measured = survey(model, progress)
        in_place = installed(measured, layout.frame)
        if isinstance(design.tables, DriveFile):
            progress("Building the envelope")
            _write_envelope(layout, out / "envelope.step", in_place.record)
        results = _results(design, in_place, folder)
        (out / "parts").mkdir()
        (out / "drawings").mkdir()
        for part, _ in layout.quantities:
            if not part.bought:
                progress(f"Writing {part.name}")
                body = model.bodies[part.name]
                step.write_part(model, part, out / "parts" / f"{part.name}.step")
                facets = laid_flat(body.facets, part.kind != "bracket") if part.printed else body.facets
                write_stl(facets, out / "parts" / f"{part.name}.stl")
                if part.printed:
                    write_3mf(facets, part.name, out / "parts" / f"{part.name}.3mf")
                if outlines := cutting_profile(part.spec):
                    write_profile(outlines, out / "profiles" / f"{part.name}.dxf")
        if len(layout.placed) > 1:
            progress("Writing the assembly")
            step.write_assembly(in_place.scene.model, design.tables.name or "assembly", out / "assembly.step")
            write_glb(in_place.scene.model, out / "assembly.glb")
        sheets = []
        for page in pages(design, replace(measured, oil=in_place.oil)):
            progress(f"Drawing {page.name}")
            write_dxf(page, out / "drawings" / f"{page.name}.dxf")
            sheets.append(page)
        write_pdf(sheets, out / "drawings.pdf")
        progress("Drawing the preview")
        write_preview(measured.scene, out / "preview.png")
        for chart in layout.charts:
            write_chart(chart, out / "charts" / f"{chart.name}.png")
        progress("Writing the report")
        preview = data_url(out / "preview.png")
        report = render(design, layout, results, Pictures(viewer_page(measured.scene), preview))
        (out / "report.html").write_text(report, encoding="utf-8")
        write_bom(results.parts, out / "bom.csv")
        (out / "design.toml").write_text(dumps(design.written, layout.sized_keys), encoding="utf-8")
        (out / "results.json").write_text(results.to_json() + "\n", encoding="utf-8")
    return results


def _write_envelope(layout: Layout, path: Path, record: Record) -> None:
    if solid := envelope(layout):
        step.write_solid(solid.moved(location(layout.frame)), "envelope", path)
    else:
        record.warn("envelope", "The CAD kernel could not make envelope.step; use assembly.step for packaging.")


def _results(design: Design, measured: Survey, folder: Path) -> Results:
    layout, results = measured.scene.model.layout, results_of(design.title, measured.record)

    def triple(names: Iterable[str]) -> Triple:
        x, y, z = (results.values[name].value for name in names)
        return x, y, z

    return replace(
        results,
        parts=parts_list(design, measured),
        mass_kg=measured.mass,
        sumps=tuple(map(SumpResult.of, layout.sumps, measured.oil)),
        folder=folder,
        bodies=bodies(measured.scene),
        shaft_ends=tuple(shaft_ends(layout)),
        mounting_points=tuple(mounting_points(layout)),
        center_of_gravity_mm=triple(f"center_of_gravity.{axis}" for axis in "xyz"),
        inertia_kg_m2=tuple(triple(f"inertia.{min(a, b)}{max(a, b)}" for b in "xyz") for a in "xyz"),
    )
