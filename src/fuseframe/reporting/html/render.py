"""Fill an HTML template. All text is escaped, but for the figures that we draw."""

from functools import partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fuseframe.reporting import wording
from fuseframe.units import UnitSystem, display_unit, show


def render(template: str, units: UnitSystem, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader("fuseframe.reporting"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "show": lambda value, kind: "-" if value is None else show(value, kind, units),
        "bare": lambda value, kind: "-" if value is None else show(value, kind, units, label=False),
        "unit": lambda kind: display_unit(kind, units).label,
        "fixed": lambda value, digits=2: f"{value:.{digits}f}" if abs(value) < float("inf") else "-",
        "detail": partial(wording.describe_detail, units=units),
        "described": partial(wording.describe_check, units=units),
    }
    environment.globals["wording"] = wording
    return environment.get_template(template).render(**values)
