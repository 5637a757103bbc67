"""Sentences that the terminal and the design files share."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fuseframe.codes.check import Check
from fuseframe.problem.fields import as_written
from fuseframe.results.assess import Hazard
from fuseframe.results.design import Checked
from fuseframe.units import UnitSystem, show

if TYPE_CHECKING:  # `status` must load quickly
    from fuseframe.results.compare import CompareResult
    from fuseframe.sizing.description import Detail

NOT_CHECKED = (
    "Not checked: connections, net-section rupture, panel zones, the members that brace the frame sideways, "
    "deflections, foundations and wind."
)
OFF_THE_FRONT = "This run's design is not on the front, whose designs have passed the search records alone."


def describe_check(check: Check, units: UnitSystem) -> str:
    """A check in words, such as "DBE rotation, link 2: 0.074 rad against 0.080 rad (0.93)"."""
    if check.kind == "ratio" and check.capacity == 1:
        return f"{check.label}: {check.demand:.3f} of the limit"
    ratio = f" ({check.ratio:.3f})" if math.isfinite(check.ratio) and check.kind != "count" else ""
    demand, capacity = (show(value, check.kind, units) for value in (check.demand, check.capacity))
    return f"{check.label}: {demand} against {capacity}{ratio}"


def describe_detail(detail: "Detail", units: UnitSystem) -> str:
    return detail.value if isinstance(detail.value, str) else show(detail.value, detail.kind, units)


def describe_choices(frame: Mapping[str, Any]) -> str:
    """The keys of [frame] that a design sets for itself."""
    return ", ".join(f"{key} = {as_written(value)}" for key, value in frame.items())


def describe_weight(result: Checked) -> str:
    """A frame's weight, by metal if it has several: "14.62 t (steel 14.58 t, aluminium 43.5 kg)"."""
    parts = [
        f"{metal} {show(mass, 'weight' if metal == 'steel' else 'mass', result.units)}"
        for metal, mass in result.weights_kg.items()
    ]
    return show(result.weight_kg, "weight", result.units) + f" ({', '.join(parts)})" * (len(parts) > 1)


def count_of(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str]) -> str:
    """Words as a list in a sentence: "a, b and c"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def describe_bays(spans: Sequence[float], units: UnitSystem) -> str:
    """A frame's spans in words, such as "3 bays of 6.00 m"."""
    shown = [show(span, "length", units) for span in spans]
    return f"{count_of(len(spans), 'bay')} of {listed(shown) if len(set(shown)) > 1 else shown[0]}"


def describe_stage(stage: str) -> str:
    return f"on the {stage} records" if stage in ("search", "check") else f"on the {stage} engine"


def describe_failures(hazard: Hazard) -> str:
    """The failed analyses at a hazard level, such as "3 failed (2 fuse failed, 1 collapsed), 2 allowed"."""
    kinds = ", ".join(f"{count} {kind}" for kind, count in hazard.failures_by_kind.items() if count)
    return f"{hazard.failures} failed{kinds and f' ({kinds})'}, {hazard.allowed_failures} allowed"


def describe_wear(hazard: Hazard, units: UnitSystem) -> str:
    """The cumulative plastic deformation and fatigue damage of the fuses, in the storey that has the most."""
    fatigue = f", and fatigue damage up to {max(hazard.fatigue_damage):.2f}" if hazard.fatigue_damage else ""
    if hazard.plastic_travel_rad:
        return f"mean cumulative plastic rotation up to {max(hazard.plastic_travel_rad):.2f} rad{fatigue}"
    return f"mean cumulative plastic travel up to {show(max(hazard.plastic_travel_m), 'size', units)}{fatigue}"


def describe_comparison(result: "CompareResult") -> str:
    measure = result.designs["elf"].hazards[result.level].measures[1]
    return (
        "To pass, a design must do what the optimum must: meet the targets on the search records with their margins, "
        "and on any check records. All are judged on the fast engine, so a pass here is not verified in OpenSees. "
        "Strength is the peak of a first-mode pushover. "
        f"Unevenness is the coefficient of variation of the fuses' mean {result.level} {measure.key}s."
    )


def describe_savings(result: "CompareResult") -> list[str]:
    savings = [
        f"The optimum is {abs(saving):.1%} {'lighter' if saving >= 0 else 'heavier'} than {name}, "
        f"whose fuses are sized for {result.designs[name].strength_factor:.2f} times that method's forces."
        for name, saving in result.savings.items()
    ]
    return [*savings, *result.notes]
