"""Results as tables in the problem's units."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from fuseframe.codes.check import Check
from fuseframe.reporting import results
from fuseframe.reporting.wording import NOT_CHECKED, count_of, describe_check
from fuseframe.units import UnitSystem, display_unit, show

Page = Iterator[RenderableType]
_MOST_CHECKS = 12
_MOST_FRONT_ROWS = 10


def _text(text: str, style: str = "") -> Text:
    return Text("".join(character if character.isprintable() else " " for character in text), style=style)


def _table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str | Text]], left: Sequence[int] = ()) -> Page:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        table.add_column(Text(header), justify="left" if index in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*(cell if isinstance(cell, Text) else _text(cell) for cell in row))
    yield from ("", _text(title, "bold"), table)


def _storey_table(title: str, columns: dict[str, Sequence[str | Text]], *extra: Sequence[str]) -> Page:
    rows = [(str(storey), *cells) for storey, cells in enumerate(zip(*columns.values(), strict=True), 1)]
    return _table(title, ["storey", *columns], [*reversed(rows), *extra])


def _verdict(passes: bool, words: str) -> Page:
    yield from ("", _text(words, "bold green" if passes else "bold red"))


def _checks(checks: Sequence[Check], units: UnitSystem) -> Page:
    broken = [check for check in checks if not check.passes]
    if broken:
        ranked = sorted(broken, key=lambda check: -check.ratio)[:_MOST_CHECKS]
        title = f"{count_of(len(broken), 'check')} of {len(checks)} broken" + (", the worst first" * (len(broken) > 1))
    else:
        ranked = sorted({c.rule: c for c in sorted(checks, key=lambda c: c.ratio)}.values(), key=lambda c: -c.ratio)[:6]
        title = f"All {len(checks)} checks pass. The rules nearest their limits"
    rows = [(c.label, show(c.demand, c.kind, units), show(c.capacity, c.kind, units), c.clause) for c in ranked]
    return _table(title, ["check", "demand", "limit", "clause"], rows, left=(0, 3))


def _summary(result: results.Checked) -> Page:
    periods = ", ".join(f"{period:.2f}" for period in result.periods_s[:3])
    yield _text(
        f"Weight of one frame: {show(result.weight_kg, 'weight', result.units)}.{periods and f' Periods: {periods} s.'}"
    )
    yield _text(f"Governing: {describe_check(result.governing_check, result.units)}.")


def _closing(warnings: Sequence[str]) -> Page:
    yield from (_text(f"Warning: {warning}", "yellow") for warning in warnings)
    yield _text(NOT_CHECKED, "dim")


def _forces(values: Sequence[float], units: UnitSystem) -> list[str]:
    return [show(value, "force", units, label=False) for value in values]


def _energy_balance(result: results.PbpdResult) -> Page:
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
    yield from _table(
        title, ["target", "Sa, g", "theta_y", "theta_u", "mu", "R_mu", "gamma", "alpha", "V/W"], rows, (0,)
    )
    yield _text("gamma = (2*mu - 1)/R_mu^2;  alpha = sum(C*h)*(theta_u - theta_y)*8*pi^2/(T^2*g)", "dim")
    yield _text("V/W = (-alpha + sqrt(alpha^2 + 4*gamma*Sa^2))/2", "dim")
    yield _text(f"* The {result.energy_balance.level} {result.energy_balance.target} target governs.")


def _design_page(result: results.DesignResult) -> Page:
    units = result.units
    yield _text(f"{result.problem}: {result.method.upper()} design", "bold")
    columns: dict[str, Sequence[str | Text]] = {"force": _forces(result.storey_forces_n, units)}
    if isinstance(result, results.PbpdResult):
        yield from _energy_balance(result)
        columns = {
            "beta": [f"{beta:.3f}" for beta in result.beta],
            **columns,
            "P-delta": _forces(result.p_delta_forces_n, units),
        }
    elif isinstance(result, results.ElfResult):
        yield _text(
            f"T = {result.period_s:.3f} s (Cu*Ta = {result.period_cap_s:.3f} s), "
            f"Cs = {result.cs:.4f}, k = {result.k:.2f}."
        )
        yield _text(f"Fuse demands include gravity, P-delta and a redundancy factor of {result.redundancy:g}.")
    ratio = result.base_shear_n / result.seismic_weight_n / result.torsion_factor
    yield _text(
        f"Base shear of one frame: {ratio:.4f} x {show(result.seismic_weight_n, 'force', units)} x "
        f"{result.torsion_factor:g} for torsion = {show(result.base_shear_n, 'force', units)}."
    )
    columns |= {
        "fuse\ndemand": _forces(result.fuse_demands_n, units),
        "design\nstrength": _forces(result.fuse_strengths_n, units),
    }
    yield from _storey_table(
        f"Forces in {display_unit('force', units).label}, and sections", {**columns, **result.sections}
    )
    yield from _checks(result.checks, units)
    words = "Passes the code checks. It is not yet analysed: `fuseframe assess` tests it against the targets."
    yield from _verdict(
        result.passes_checks, words if result.passes_checks else "No sections pass. This is the nearest miss."
    )
    yield from _summary(result)
    yield from _closing(result.warnings)


def _demands(result: results.AssessResult) -> Page:
    columns: dict[str, Sequence[str | Text]] = {}
    targets = ["target"]
    for name, hazard in result.hazards.items():
        for key, kind in (("drift", "drift"), ("rotation", "rotation"), ("residual_drift", "drift")):
            target, unit = hazard.targets.get(key), display_unit(kind, result.units).label
            columns[f"{_text(name).plain}\n{key.partition('_')[0]}\n{unit}"] = [
                _text(show(value, kind, result.units, label=False), "bold red" if target and value > target else "")
                for value in getattr(hazard, key)
            ]
            targets.append(show(target, kind, result.units, label=False) if target else "-")
    motions = count_of(len(result.records), f"{'generated ' * result.generated_motions}{result.record_set} record")
    yield from _storey_table(f"Means over {motions}, on the {result.engine} engine", columns, targets)
    for name, hazard in result.hazards.items():
        failed = [
            f"{r.name} ({outcome})"
            for r, outcome in zip(result.records, hazard.outcomes, strict=True)
            if outcome != "sound"
        ]
        which = f": {', '.join(failed[:4])}{', ...' * (len(failed) > 4)}" if failed else "."
        yield _text(f"{name}: {hazard.failures} failed, {hazard.allowed_failures} allowed{which}")


def _assess_page(result: results.AssessResult) -> Page:
    yield _text(f"{result.problem}: assessment", "bold")
    yield from _storey_table("Sections", dict(result.sections))
    yield from _demands(result)
    yield from _checks(result.checks, result.units)
    motions = f"the {'generated ' * result.generated_motions}{result.record_set} records"
    yield from _verdict(
        result.meets_targets, f"{'Meets' if result.meets_targets else 'Does not meet'} the targets on {motions}."
    )
    yield from _summary(result)
    yield from _closing(result.warnings)


def _optimize_page(result: results.OptimizeResult) -> Page:
    units, best = result.units, result.recommended
    yield _text(f"{result.problem}: {count_of(result.evaluations, 'evaluation')}, seed {result.seed}", "bold")
    if result.front[0].passes_search:
        shown = result.front[:: -(-len(result.front) // _MOST_FRONT_ROWS)]
        rows = [
            (show(d.weight_kg, "weight", units), f"{d.utilization:.2f}", d.governing, f"{d.governing_ratio:.3f}")
            for d in shown
        ]
        title = f"The front, with the search's margins ({len(shown)} of {count_of(len(result.front), 'design')})"
        yield from _table(title, ["weight", "utilization", "nearest limit", "ratio"], rows, left=(2,))
        yield _text(f"{count_of(result.rungs_tried, 'rung')} tried, from the lightest.")
        for rung in result.rejected:
            weight, reason = show(rung.weight_kg, "weight", units), describe_check(rung.governing_check, units)
            yield _text(f"  {weight} fails on the {rung.record_set} records: {reason}.")
    deciding = best.on_check if best.on_check and best.on_search.meets_targets else best.on_search
    yield from _storey_table("Recommended design" if best.meets_targets else "Nearest miss", dict(best.sections))
    yield from _demands(deciding)
    if not best.meets_targets:
        yield from _checks(deciding.checks, units)
    yield from _verdict(best.meets_targets, result.verdict)
    yield from _summary(deciding)
    yield from _closing(result.warnings)
    yield _text(f"Wrote design.toml, front.csv and run.sqlite in {result.run}")


def _doctor_page(result: results.DoctorResult) -> Page:
    yield _text(f"fuseframe {result.version} on Python {result.python}, with {count_of(result.cores, 'core')}")
    rows = [(name, "yes" if engine.available else "no", engine.detail) for name, engine in result.engines.items()]
    yield from _table("Engines", ["engine", "works", "detail"], rows, left=(0, 1, 2))


def _page(result: Any) -> Page:
    match result:
        case results.DesignResult():
            yield from _design_page(result)
        case results.AssessResult():
            yield from _assess_page(result)
        case results.OptimizeResult():
            yield from _optimize_page(result)
        case results.DoctorResult():
            yield from _doctor_page(result)
        case results.NewResult():
            yield from (_text(f"Wrote {path}") for path in result.files)
            yield _text(f"Edit it, then run: fuseframe optimize {result.problem}")
        case _:
            rows = [(example.name, example.system, example.description) for example in result]
            yield from _table("Examples", ["name", "system", "description"], rows, left=(0, 1, 2))
            yield from ("", "Write one with: fuseframe new NAME [DIR]")


def print_result(result: Any) -> None:
    console = Console(highlight=False, markup=False)
    if not console.is_terminal:
        console.width = max(console.width, 120)
    for piece in _page(result):
        console.print(piece, soft_wrap=isinstance(piece, Text))
