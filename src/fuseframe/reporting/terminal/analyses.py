"""The pages of the single analyses, and of `compare`."""

from collections import Counter
from collections.abc import Sequence

from rich.text import Text

from fuseframe.reporting.terminal.blocks import Page, closing, forces, line, storey_table, table
from fuseframe.reporting.wording import count_of, describe_comparison, describe_savings
from fuseframe.results.analyses import (
    AnalysisResult,
    ByStorey,
    CyclicResult,
    EnergyResult,
    IdaResult,
    ModalResult,
    PushoverResult,
    StaticCurve,
)
from fuseframe.results.compare import CompareResult
from fuseframe.units import UnitSystem, display_unit, show

_MOST_MODES = 6


def _column(values: Sequence[float], kind: str, units: UnitSystem) -> list[str]:
    return [show(value, kind, units) for value in values]


def _modal(result: ModalResult) -> Page:
    columns = {
        f"mode {n}": [f"{value:.3f}" for value in shape] for n, shape in enumerate(result.shapes[:_MOST_MODES], 1)
    }
    periods = ["T, s", *(f"{period:.3f}" for period in result.periods_s[:_MOST_MODES])]
    shares = ["mass", *(f"{share:.1%}" for share in result.mass_shares[:_MOST_MODES])]
    return storey_table("Sway modes, with P-delta", columns, periods, shares)


def _static(result: StaticCurve, title: str, **more: Sequence[str]) -> Page:
    def peaks(series: ByStorey, kind: str) -> list[str]:
        return _column([max(map(abs, values)) for values in series], kind, result.units)

    measure, deformations = result.fuse_deformation
    columns = {
        "drift": peaks(result.storey_drift, "drift"),
        "shear": peaks(result.storey_shear_n, "force"),
        f"fuse {measure.key}": peaks(deformations, measure.kind),
        "fuse force": peaks(result.fuse_force_n, "force"),
    }
    yield from storey_table(f"Peaks of the {title}, under {result.pattern} forces", columns | more)
    if result.outcome != "sound":
        yield line(
            f"It stops at a roof drift of {show(result.roof_drift[-1], 'drift', result.units)}: {result.outcome}."
        )


def _pushover(result: PushoverResult) -> Page:
    yield from _static(result, "pushover")
    yielding, peak, code = _column(
        (result.yield_shear_n, result.peak_shear_n, result.code_shear_n), "force", result.units
    )
    first, last = _column((result.yield_drift, result.ultimate_drift), "drift", result.units)
    yield line(f"Bilinear fit: yield at {yielding} and a roof drift of {first}.")
    yield line(f"Overstrength: {result.overstrength:.2f} (a peak of {peak} over the code's {code}).")
    yield line(f"Ductility: {'at least ' * (result.outcome == 'sound')}{result.ductility:.2f} ({last} over {first}).")
    if result.behaviour_factor:
        yield line(f"Behaviour factor q: {result.behaviour_factor:.2f} (that ductility, times yield over first yield).")
    for target in result.targets:
        roof, drift = show(target.roof_m, "size", result.units), show(target.roof_drift, "drift", result.units)
        beyond = ", beyond the end of this curve" * (not target.is_reached)
        yield line(f"N2 target displacement at the {target.level}: {roof} ({drift}){beyond}.")


def _energy(result: EnergyResult) -> Page:
    terms = {"input": result.input_j, "inelastic work": result.inelastic_j, "damping": result.damping_j}
    terms |= {"kinetic": result.kinetic_j, "strain": result.strain_j, "gravity": result.gravity_j}
    rows = [
        (name, *_column((values[-1], max(values, key=abs)), "energy", result.units)) for name, values in terms.items()
    ]
    yield from table(
        f"{result.record} at the {result.level} ({result.outcome})", ["energy", "at the end", "peak"], rows, (0,)
    )
    yield line(f"The two sides differ by at most {result.imbalance:.1e} of the input.")
    yield from storey_table("In the fuses", {"energy": _column(result.fuse_energy_j, "energy", result.units)})


def _ida(result: IdaResult) -> Page:
    curves = sorted(result.curves, key=lambda curve: curve.collapse_sa_g)
    rows = [(curve.record, f"{curve.collapse_sa_g:.2f}", curve.outcome) for curve in curves[:5]]
    yield from table("The records that fail it first", ["record", "Sa, g", "how"], rows, (0, 2))
    endings = ", ".join(f"{count} {outcome}" for outcome, count in Counter(c.outcome for c in curves).items())
    yield line(f"Of {count_of(len(curves), 'record')}: {endings}. Sa is their median at T = {result.period_s:.2f} s.")
    yield line(
        f"Collapse margin ratio (FEMA P-695): {result.collapse_margin_ratio:.2f} = "
        f"{result.median_collapse_sa_g:.2f} g / {result.mce_sa_g:.2f} g, not adjusted for spectral shape."
    )
    yield line(
        f"Lognormal fragility: median {result.fragility_median_sa_g:.2f} g, "
        f"dispersion {result.fragility_dispersion:.2f}; "
        f"{result.collapse_probability_at_mce:.1%} at the MCE, from the records' scatter alone."
    )
    yield from closing(result.warnings)


def analysis_page(result: AnalysisResult) -> Page:
    yield line(f"{result.problem}, on the {result.engine} engine", "bold")
    match result:
        case ModalResult():
            yield from _modal(result)
        case PushoverResult():
            yield from _pushover(result)
        case CyclicResult():
            yield from _static(result, "cycles", energy=_column(result.fuse_energy_j, "energy", result.units))
        case EnergyResult():
            yield from _energy(result)
        case IdaResult():
            yield from _ida(result)


def compare_page(result: CompareResult) -> Page:
    units = result.units
    weight, force = (display_unit(kind, units).label for kind in ("weight", "force"))
    rows: list[Sequence[str | Text]] = [
        (
            name,
            show(design.weight_kg, "weight", units, label=False),
            *(forces([value], units)[0] if value else "-" for value in (design.base_shear_n, design.strength_n)),
            f"{design.periods_s[0]:.2f}" if design.periods_s else "-",
            f"{design.rotation_cov:.2f}",
            line("passes" if design.passes else "fails", "green" if design.passes else "red"),
            "the search's margins" if design.meets_targets and not design.passes else design.governing,
        )
        for name, design in result.designs.items()
    ]
    headers = [
        "design",
        f"weight\n{weight}",
        f"shear\n{force}",
        f"strength\n{force}",
        "T\ns",
        "uneven",
        "verdict",
        "governing",
    ]
    yield line(f"{result.problem}: comparison", "bold")
    yield from table(f"On the {result.record_set} records", headers, rows, (0, 6, 7))
    yield line(describe_comparison(result), "dim")
    yield ""
    yield from (line(words, "bold") for words in describe_savings(result))
    yield from closing(result.warnings)
    yield line(f"Wrote {result.files[1].name} and {result.files[0].name} in {result.files[0].parent}")
