"""The schema, read as documentation: what each key accepts, and its default as a design file would have it."""

from pydantic.fields import FieldInfo

from paramcad.design.fields import Kind
from paramcad.design.units import shown


def kind_of(field: FieldInfo) -> Kind | None:
    """None for a table."""
    return next((each for each in field.metadata if isinstance(each, Kind)), None)


def default_of(field: FieldInfo) -> str:
    """Empty if it has none."""
    kind, default = kind_of(field), field.default
    if field.is_required() or kind is None or default in (None, "", ()):
        return ""
    if kind.dimension:
        return shown(default, kind.dimension)
    if kind.accepts.endswith("degC"):
        return f"{default:g} degC"
    return str(default).lower().removesuffix(".0") if isinstance(default, bool | float) else str(default)
