"""A layout's pictures, each as SVG."""

from paramcad.report.plots import chart_svg
from paramcad.report.schematic import schematic_svg
from paramcad.sizing.layout import Layout


def figures(layout: Layout) -> dict[str, str]:
    groups = {"vehicle": layout.charts, **layout.diagrams}
    charts = {f"{group}.{chart.name}": str(chart_svg(chart)) for group, own in groups.items() for chart in own}
    return {"layout": str(schematic_svg(layout)), **charts}
