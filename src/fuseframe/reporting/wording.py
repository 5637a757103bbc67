"""Sentences that the terminal and the design files share."""

import math

from fuseframe.codes.check import Check
from fuseframe.units import UnitSystem, show

NOT_CHECKED = "Not checked: connections, net-section rupture, stiffeners, lateral bracing, foundations and wind."


def describe_check(check: Check, units: UnitSystem) -> str:
    """Such as "DBE rotation, link 2: 0.074 rad against 0.080 rad (0.93)"."""
    if check.kind == "ratio" and check.capacity == 1:
        return f"{check.label}: {check.demand:.3f} of the limit"
    ratio = f" ({check.ratio:.3f})" if math.isfinite(check.ratio) and check.kind != "count" else ""
    demand, capacity = (show(value, check.kind, units) for value in (check.demand, check.capacity))
    return f"{check.label}: {demand} against {capacity}{ratio}"


def count_of(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
