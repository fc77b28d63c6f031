"""Builds a Layout, measures it, and writes the export folder."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from paramcad.design.reader import Design
from paramcad.design.writer import dumps
from paramcad.drawing.dxf import write_dxf
from paramcad.drawing.pdf import write_pdf
from paramcad.drawing.sheets import pages
from paramcad.export import step
from paramcad.export.bom import parts_list, write_bom
from paramcad.export.charts import write_chart
from paramcad.export.folder import replacing
from paramcad.export.meshes import write_glb, write_stl
from paramcad.export.preview import write_preview
from paramcad.export.printing import laid_flat, write_3mf, write_profile
from paramcad.export.viewer import viewer_page
from paramcad.measure.survey import Survey, survey
from paramcad.report.page import Pictures, render
from paramcad.results import Results, SumpResult, results_of
from paramcad.sizing.layout import Layout
from paramcad.solids.model import build_model
from paramcad.specs.flat import cutting_profile


def export(design: Design, layout: Layout, folder: Path, progress: Callable[[str], None]) -> Results:
    with replacing(folder) as out:
        model = build_model(layout, progress)
        measured = survey(model, progress)
        results = _results(design, measured, folder)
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
            step.write_assembly(model, design.tables.name or "assembly", out / "assembly.step")
            write_glb(model, out / "assembly.glb")
        sheets = []
        for page in pages(design, measured):
            progress(f"Drawing {page.name}")
            write_dxf(page, out / "drawings" / f"{page.name}.dxf")
            sheets.append(page)
        write_pdf(sheets, out / "drawings.pdf")
        progress("Drawing the preview")
        write_preview(measured.scene, out / "preview.png")
        for chart in layout.charts:
            write_chart(chart, out / "charts" / f"{chart.name}.png")
        progress("Writing the report")
        preview = "data:image/png;base64," + b64encode((out / "preview.png").read_bytes()).decode()
        report = render(design, layout, results, Pictures(viewer_page(measured.scene), preview))
        (out / "report.html").write_text(report, encoding="utf-8")
        write_bom(results.parts, out / "bom.csv")
        (out / "design.toml").write_text(dumps(design.written, layout.sized_keys), encoding="utf-8")
        (out / "results.json").write_text(results.to_json() + "\n", encoding="utf-8")
    return results


def _results(design: Design, measured: Survey, folder: Path) -> Results:
    sumps = zip(measured.scene.model.layout.sumps, measured.oil, strict=True)
    return replace(
        results_of(design.title, measured.record),
        parts=parts_list(design, measured),
        mass_kg=measured.mass,
        sumps=tuple(
            SumpResult(volume / 1000, sump.level, sump.point, f"ISO VG {sump.grade}") for sump, volume in sumps
        ),
        folder=folder,
    )
