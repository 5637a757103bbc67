"""The page of `design`."""

from collections.abc import Sequence

from rich.text import Text

from fuseframe.reporting.terminal.blocks import (
    Page,
    assumptions,
    check_table,
    closing,
    forces,
    fuse_table,
    line,
    section_table,
    storey_table,
    summary,
    table,
    verdict,
)
from fuseframe.results.design import DesignResult, ElfResult, PbpdResult
from fuseframe.units import display_unit, show


def _energy_balance(result: PbpdResult) -> Page:
    rows = [
        (
            f"{b.level} {b.target}{' *' * (b == result.energy_balance)}",
            f"{b.sa_g:.3f}", f"{b.yield_drift:.4f}", f"{b.target_drift:.4f}", f"{b.ductility:.2f}",
            f"{b.ductility_reduction:.2f}", f"{b.gamma:.4f}", f"{b.alpha:.3f}", f"{b.v_over_w:.4f}",
        )
        for b in result.energy_balances
    ]  # fmt: skip
    height = show(result.force_height_m, "length", result.units)
    title = f"Energy balance, with T = {result.period_s:.3f} s and sum(C*h) = {height}"
    yield from table(
        title, ["target", "Sa, g", "theta_y", "theta_u", "mu", "R_mu", "gamma", "alpha", "V/W"], rows, (0,)
    )
    yield line("gamma = (2*mu - 1)/R_mu^2;  alpha = sum(C*h)*(theta_u - theta_y)*8*pi^2/(T^2*g)", "dim")
    if result.loop_area_ratio < 1:
        yield line(f"The loops pinch, so alpha is multiplied by eta = {result.loop_area_ratio:.2f}.", "dim")
    yield line("V/W = (-alpha + sqrt(alpha^2 + 4*gamma*Sa^2))/2", "dim")
    yield line(f"* The {result.energy_balance.level} {result.energy_balance.target} target governs.")


def design_page(result: DesignResult) -> Page:
    units = result.units
    yield line(f"{result.problem}: {result.method.upper()} design", "bold")
    columns: dict[str, Sequence[str | Text]] = {"force": forces(result.storey_forces_n, units)}
    if isinstance(result, PbpdResult):
        if result.second_pass:
            yield line("Second pass: T and theta_y are those of the first pass's frame.")
        if result.distribution != "pbpd":
            yield line(f"Fuse strengths follow the {result.distribution} distribution, not beta.")
        yield from _energy_balance(result)
        columns = {
            "beta": [f"{beta:.3f}" for beta in result.beta],
            **columns,
            "P-delta": forces(result.p_delta_forces_n, units),
        }
    elif isinstance(result, ElfResult):
        yield line(
            f"Modal response spectrum method, with every mode, by CQC. T1 = {result.period_s:.3f} s."
            if result.is_modal
            else f"T = {result.period_s:.3f} s (the code's cap is {result.period_cap_s:.3f} s), "
            f"Cs = {result.cs:.4f}, k = {result.k:.2f}."
        )
        yield line(
            f"Fuse demands include gravity, P-delta, load factors and a redundancy factor of {result.redundancy:g}."
        )
    ratio = result.base_shear_n / result.seismic_weight_n / result.torsion_factor
    yield line(
        f"Base shear of one frame: {ratio:.4f} x {show(result.seismic_weight_n, 'force', units)} x "
        f"{result.torsion_factor:g} for torsion = {show(result.base_shear_n, 'force', units)}."
    )
    columns |= {
        "fuse\ndemand": forces(result.fuse_demands_n, units),
        "design\nstrength": forces(result.fuse_strengths_n, units),
    }
    yield from storey_table(f"Forces in {display_unit('force', units).label}", columns)
    yield from section_table("Sections", result.sections)
    yield from fuse_table(result)
    yield from assumptions(result)
    yield from check_table(result.checks, units)
    words = "Passes the code checks. It is not yet analysed: `fuseframe assess` tests it against the targets."
    yield from verdict(
        result.passes_checks, words if result.passes_checks else "No sections pass. This is the nearest miss."
    )
    yield from summary(result)
    yield from closing(result.warnings)
