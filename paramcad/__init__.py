"""From a duty to a whole, proven gearbox. What `__all__` lists is public; every other submodule is internal."""

from paramcad import parts
from paramcad.api import build, fea, fit, load, size
from paramcad.design.reader import Design
from paramcad.errors import DesignError, DesignWarning, ParamcadError
from paramcad.results import Results

__all__ = [
    "Design",
    "DesignError",
    "DesignWarning",
    "ParamcadError",
    "Results",
    "build",
    "fea",
    "fit",
    "load",
    "parts",
    "size",
]
