"""A problem's records: selected, scaled and split once, so that all its designs meet the same shaking."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fuseframe.assessment.choices import choice_systems, obstacle
from fuseframe.assessment.record_files import read_records
from fuseframe.assessment.record_split import RecordSplit
from fuseframe.engines.registry import get_engine
from fuseframe.errors import InputError
from fuseframe.hazard import scaling, split
from fuseframe.hazard.record import Motion, Record, motion_of
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.hazard.rules import RecordRules
from fuseframe.hazard.synthetic import generate_records
from fuseframe.problem.problem import Problem, load_problem
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.systems.registry import system_for
from fuseframe.units import GRAVITY, Array

SEARCH, CHECK = "search", "check"
DEFAULT_SET_SIZE = 22
_LARGEST_FACTOR = 4.0
_PERIOD_BAND = 1.5  # a design's period may differ from T by this factor without a warning
_WIDE_SPREAD = 2.0  # of the systems' periods, beyond which there is a warning (assumed)
_PROBE_STRENGTHS = (0.8, 1.0, 1.3)


@dataclass(frozen=True)
class RecordSet:
    """The search records or the check records, as read and as the engines take them."""

    name: str
    records: tuple[Record, ...]
    motions: tuple[Motion, ...]  # scaled to the site spectrum

    def at_every_level(self, problem: Problem) -> list[Motion]:
        """The motions of every analysis: all the records at the first hazard level, then at the next."""
        return [motion.scaled(level.scale) for level in problem.targets.values() for motion in self.motions]


@dataclass(frozen=True)
class Suite:
    """A problem's sets of records, and the periods that they are scaled for."""

    sets: Mapping[str, RecordSet]
    period: float | None  # T, or the shortest of several systems'; None if the problem gives the scale itself
    period_range: tuple[float, float] | None
    generated: bool
    warnings: tuple[str, ...]
    longest_period: float = 0.0  # the longest of the systems' T
    seed: int = 0

    @property
    def period_words(self) -> str:
        """Such as "0.62 s", or "0.62 to 0.95 s"."""
        return " to ".join(dict.fromkeys(f"{each:.2f}" for each in (self.period, self.longest_period) if each)) + " s"

    def period_warnings(self, periods: Sequence[float]) -> list[str]:
        if self.period is None or not periods:
            return []
        if self.period / _PERIOD_BAND <= periods[0] <= max(self.period, self.longest_period) * _PERIOD_BAND:
            return []
        return [
            f"This design's period, {periods[0]:.2f} s, is far from the {self.period_words} that the records are "
            "scaled for. To scale them for it, set records.period."
        ]


def build_suite(sizer: Sizer, fixed: RecordSplit | None = None) -> Suite:
    """A problem's search and check records. One with [choices] has the same for all of them.

    With `fixed`, the sets keep those records, if the problem still has them all, and only their scales are worked out.
    """
    problem = sizer.system.problem
    options, rules = problem.records, problem.site.record_rules
    if options.same_as is not None:
        return build_suite(Sizer(system_for(_source_of_records(problem, options.same_as))), fixed)
    sizers = _sizers_to_serve(sizer)
    own_periods, ranges = zip(*map(_scaling_periods, sizers), strict=True)
    period, longest = min(own_periods), max(own_periods)
    periods = np.geomspace(min(each[0] for each in ranges), max(each[-1] for each in ranges), len(ranges[0]))
    generated = options.files is None
    if generated:
        search = options.search or DEFAULT_SET_SIZE
        check = search if options.check is None else options.check
        matched_to = (fixed and fixed.longest_period) or float(periods[-1])
        records = generate_records(problem.site.design_spectrum, search + check, options.seed, matched_to)
        warnings = [f"The ground motions are generated (seed {options.seed}), not recorded. Confirm on real records."]
    else:
        records, warnings = read_records(problem)
        search, check = _set_sizes(problem, records)

    longest_step = problem.analysis.time_step or min(0.01, period / 40)
    motions = {record: motion_of(record, longest_step, max(2.0, 2 * longest)) for record in records}
    if options.scale is not None:
        factors = {SEARCH: dict.fromkeys(records, options.scale)}
    else:
        problem.require_spectrum(periods[0], periods[-1])
        floor = rules.generated_floor if generated else rules.recorded_floor
        if sets_of_run := fixed and _named_sets(fixed, records, search, check):
            factors = {name: _scaled(problem, chosen, periods, floor) for name, chosen in sets_of_run.items()}
        else:
            factors = _select_and_split(sizers, motions, periods, floor, search, check)
    sets = {
        name: RecordSet(name, tuple(chosen), tuple(motions[record].scaled(factor) for record, factor in chosen.items()))
        for name, chosen in factors.items()
    }
    for record_set in sets.values():
        if len(record_set.records) < rules.fewest:
            raise problem.error(
                f"[records] gives the {record_set.name} set {len(record_set.records)}, and {rules.source} asks for "
                f"{rules.fewest} records or more. Add files, or raise records.{record_set.name}."
            )
        warnings += _set_warnings(record_set, rules)
    if options.scale is not None:
        return Suite(sets, None, None, generated, tuple(warnings))
    if longest > _WIDE_SPREAD * period:
        warnings.append(
            f"The systems' periods run from {period:.2f} to {longest:.2f} s. Records that cover them all may be more "
            "severe for a system than records chosen for it alone."
        )
    return Suite(
        sets, period, (float(periods[0]), float(periods[-1])), generated, tuple(warnings), longest, options.seed
    )


def _source_of_records(problem: Problem, written: str) -> Problem:
    stated = f'records.same_as = "{written}"'
    try:
        source = load_problem(problem.path_of(written))
    except InputError as error:
        raise problem.error(f"{stated} names no problem that can be read.\n{error}") from None
    if source.records.same_as is not None:
        raise problem.error(f"{stated} names a file that has same_as too. Name the one that gives the records.")
    if (source.site.design_spectrum, source.site.code) != (problem.site.design_spectrum, problem.site.code):
        raise problem.error(f"{stated} names a problem with another code or site spectrum. Give both the same [site].")
    if problem.analysis.time_step not in (None, source.analysis.time_step):
        raise problem.error(f"{stated} also gives the time steps. Set analysis.time_step in that file.")
    return source


def _sizers_to_serve(sizer: Sizer) -> list[Sizer]:
    """The sizers of the systems that the records must suit: each choice that can be searched, or else the problem's."""
    systems = choice_systems(sizer.system).values() if sizer.system.problem.choices else ()
    return [Sizer(system) for system in systems if obstacle(system) is None] or [sizer]


def _scaling_periods(sizer: Sizer) -> tuple[float, Array]:
    design = pbpd_design(sizer)
    modes, given = design.frame.analysis.modes, sizer.system.problem.records.period
    if modes is None:
        period = given or design.forces.period
        return period, scaling.scaling_periods(period, period)
    period = given or float(modes.periods[0])
    last_needed = min(int(np.searchsorted(np.cumsum(modes.mass_shares), 0.9)), len(modes.periods) - 1)
    return period, scaling.scaling_periods(period, float(modes.periods[last_needed]))


def _set_sizes(problem: Problem, records: list[Record]) -> tuple[int, int]:
    """The sizes of the two sets. Those not given are as large and equal as the stations allow, up to the default."""
    options, groups = problem.records, split.station_groups(records)
    offers = range(min(DEFAULT_SET_SIZE, len(records)), 0, -1)
    sizes = [(options.search or size, size if options.check is None else options.check) for size in offers]
    if options.check is None:
        sizes.append((options.search or offers[0], 0))
    for search, check in sizes:
        if split.can_split(groups, search, check):
            return search, check
    raise problem.error(
        f"records.search and records.check ask for {sizes[-1][0]} and {sizes[-1][1]} records, but records.files gives "
        f"{len(records)} from {len(groups)} stations, and the sets may share no station. Add files, or ask for fewer."
    )


def _named_sets(fixed: RecordSplit, records: list[Record], *sizes: int) -> dict[str, list[Record]]:
    """The sets of a fixed split. Empty if the problem now lacks one of its records, or asks for other sizes."""
    by_name = {record.name: record for record in records}
    sets = {name: [by_name[each] for each in names if each in by_name] for name, names in fixed.names.items()}
    return sets if tuple(len(sets.get(name, ())) for name in (SEARCH, CHECK)) == sizes else {}


def _scaled(problem: Problem, records: list[Record], periods: Array, floor: float) -> dict[Record, float]:
    """The scale factors of one set: each record is fitted to the spectrum, then all are lifted to its floor."""
    spectra = _spectra(records, periods)
    factors = scaling.fit_factors(spectra, problem.site.design_spectrum(periods))
    fitted, target = _ordinates(problem, records, spectra, factors, periods, floor)
    lift = float(scaling.floor_factor(fitted.mean(axis=0), target, floor))
    return dict(zip(records, (factors * lift).tolist(), strict=True))


def _spectra(records: list[Record], periods: Array) -> Array:
    return np.array([response_spectrum(record.acceleration, record.time_step, periods) for record in records])


def _ordinates(
    problem: Problem, records: list[Record], spectra: Array, factors: Array, periods: Array, floor: float
) -> tuple[Array, Array]:
    """The fitted records' (records, ordinates) whose mean must reach `floor` times the target, and that target."""
    site = problem.site
    fitted, target = spectra * factors[:, None], site.design_spectrum(periods)
    if not site.record_rules.checks_peak_acceleration:
        return fitted, target
    # The peak acceleration is one more ordinate, whose floor is the whole of ag*S.
    peaks = [np.abs(record.acceleration).max() / GRAVITY for record in records] * factors
    return np.column_stack([fitted, peaks]), np.append(target, site.design_spectrum(0.0) / floor)


def _select_and_split(
    sizers: list[Sizer], motions: dict[Record, Motion], periods: Array, floor: float, search: int, check: int
) -> dict[str, dict[Record, float]]:
    """Each set's records with their scale factors: the best-fitting records, split so that both sets are alike."""
    problem, records = sizers[0].system.problem, list(motions)
    target, spectra = problem.site.design_spectrum(periods), _spectra(records, periods)
    factors = scaling.fit_factors(spectra, target)
    order = np.lexsort((scaling.shape_misfit(spectra, target), factors > _LARGEST_FACTOR))
    pool = split.select([records[index] for index in order], search, check)
    factors, spectra = factors[order[: len(pool)]], spectra[order[: len(pool)]]
    fitted, target = _ordinates(problem, pool, spectra, factors, periods, floor)

    splits, best = split.trial_splits(pool, search, check), 0
    lifts = [scaling.floor_factor(split.set_means(masks, fitted), target, floor) for masks in splits if masks.any()]
    if check:
        lift = float(scaling.floor_factor(fitted.mean(axis=0), target, floor))
        shaking = [motions[record].scaled(factor * lift) for record, factor in zip(pool, factors, strict=True)]
        dissimilarity = np.mean(
            [split.dissimilarity(splits, _probe_demands(sizer, shaking)) for sizer in sizers], axis=0
        )
        # A set that is lifted more than the other is more severe than the probes show.
        scores = dissimilarity + 2 * abs(np.log(lifts[0] / lifts[1]))
        # A split ties with its mirror image, and round-off must not choose between them.
        best = int(np.argmax(scores <= scores.min() + 1e-9))
    return {
        name: {
            pool[i]: float(factors[i] * lift[best]) for i in sorted(np.flatnonzero(masks[best]), key=order.__getitem__)
        }
        for name, masks, lift in zip((SEARCH, CHECK), splits, lifts, strict=False)
    }


def _probe_demands(sizer: Sizer, motions: list[Motion]) -> Array:
    """(records, demands): fuse demands, storey by storey, in PBPD frames of several strengths at every level."""
    columns = []
    for strength in _PROBE_STRENGTHS:
        model = pbpd_design(sizer, strength).frame.analysis.model
        fuses = [spring.has_target for spring in model.springs]
        for level in sizer.system.problem.targets.values():
            peaks = get_engine("fast").analyse(model, [motion.scaled(level.scale) for motion in motions]).peaks
            demands = peaks.spring_demand[:, fuses]
            columns += [demands, demands.max(axis=1, keepdims=True)]
    return np.hstack(columns)


def _set_warnings(record_set: RecordSet, rules: RecordRules) -> list[str]:
    warnings, count = [], len(record_set.records)
    if count < rules.for_a_mean:
        warnings.append(
            f"The {record_set.name} set has {count} of the {rules.for_a_mean} records that a mean needs."
            + " Its worst record is taken instead." * rules.worst_of_fewer
        )
    pairs = zip(record_set.records, record_set.motions, strict=True)
    if large := [f"{record.name} ({motion.scale:.1f})" for record, motion in pairs if motion.scale > _LARGEST_FACTOR]:
        warnings.append(f"Scale factors above {_LARGEST_FACTOR:g} in the {record_set.name} set: {', '.join(large)}.")
    return warnings
