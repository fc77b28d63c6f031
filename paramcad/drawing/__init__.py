"""Drawing sheets, as DXF and PDF."""
