"""The [site] table: the spectrum, and what its seismic code needs beside it."""

from itertools import pairwise
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, PlainValidator, model_validator

from fuseframe.codes import asce7, en1998, is1893
from fuseframe.hazard.rules import AMERICAN_RULES, EUROPEAN_RULES, RecordRules
from fuseframe.hazard.spectrum import CodeSpectrum, EuropeanSpectrum, IndianSpectrum, Spectrum, TabulatedSpectrum
from fuseframe.parsing.quantities import parse_quantity
from fuseframe.problem.fields import Flag, Number, Period, Table, as_written, folded, one_of

ASCE_7, IS_1893, EN_1998 = "ASCE 7-16", "IS 1893", "EN 1998-1"
LATERAL_FORCE, MODAL = "lateral force", "modal"
_HIGHEST_SA = 5.0
Acceleration = Annotated[Number, Field(le=_HIGHEST_SA)]  # in g


def _tabulated(rows: Any) -> TabulatedSpectrum:
    form = 'Write rows of a period and Sa in g, as in [["0 s", 0.4], ["0.6 s", 1.0], ["4 s", 0.15]].'
    if not isinstance(rows, list) or len(rows) < 2:
        raise ValueError(f"needs two rows or more. {form}")
    periods, accelerations = [], []
    for row in rows:
        if not isinstance(row, list) or len(row) != 2 or type(row[1]) not in (int, float):
            raise ValueError(f"holds the row {as_written(row)}. {form}")
        if not 0 < row[1] <= _HIGHEST_SA:
            raise ValueError(f"holds the row {as_written(row)}. Sa is in g: over 0 and at most {_HIGHEST_SA:g}.")
        try:
            periods.append(parse_quantity(row[0], "time"))
        except ValueError as error:
            raise ValueError(f"holds the period {as_written(row[0])}, which {error}") from None
        accelerations.append(float(row[1]))
    if periods[0] < 0 or any(later <= earlier for earlier, later in pairwise(periods)):
        raise ValueError("has periods that do not rise. Sort the rows from the shortest period up.")
    return TabulatedSpectrum(tuple(periods), tuple(accelerations))


class Site(Table):
    """The [site] table for ASCE 7."""

    mce_scale: ClassVar[float] = 1.5
    record_rules: ClassVar[RecordRules] = AMERICAN_RULES
    code: Annotated[str, one_of([ASCE_7, EN_1998, IS_1893])] = ASCE_7
    sds: Acceleration | None = None
    sd1: Acceleration | None = None
    s1: Acceleration | None = None
    tl: Period = 16.0  # the longest on the code's maps, and so the safe one
    spectrum: Annotated[TabulatedSpectrum | None, PlainValidator(_tabulated)] = None
    risk_category: Annotated[asce7.RiskCategory, one_of(["I", "II", "III", "IV"])] = "II"
    redundancy: Annotated[Number, Field(ge=1, le=1.3)] | None = None

    @model_validator(mode="after")
    def _has_spectrum(self) -> Self:
        for key in ("sds", "sd1"):
            if self.spectrum is None and getattr(self, key) is None:
                raise ValueError(f".{key} is missing. Give sds and sd1 in g, as in {key} = 0.6, or a spectrum table.")
        return self

    @property
    def design_spectrum(self) -> Spectrum:
        return self.spectrum or CodeSpectrum(self.parameters.sds, self.parameters.sd1, self.tl)

    @property
    def parameters(self) -> asce7.SiteParameters:
        """The code's parameters. If not given, SDS and SD1 are the table's peak Sa, and its peak T*Sa from 1 to 5 s."""
        sds, sd1 = self.sds or 0.0, self.sd1 or 0.0
        if self.spectrum is not None:
            periods = np.clip([1.0, *self.spectrum.periods], 1.0, 5.0)
            sds = sds or max(self.spectrum.accelerations)
            sd1 = sd1 or float((periods * self.spectrum(periods)).max())
        return asce7.SiteParameters(sds, sd1, self.s1 or sd1, self.tl, self.risk_category)

    @property
    def design_category(self) -> str:
        return asce7.design_category(self.parameters)

    @property
    def redundancy_factor(self) -> float:
        return self.redundancy or asce7.default_redundancy(self.design_category)


class IndianSite(Table):
    """The [site] table for IS 1893."""

    mce_scale: ClassVar[float] = 2.0
    record_rules: ClassVar[RecordRules] = AMERICAN_RULES
    code: Annotated[str, one_of([IS_1893])] = Field(examples=[f'"{IS_1893}"'])
    zone: Annotated[str, one_of(is1893.ZONE_FACTORS)] = Field(examples=['"V"'])
    soil: Annotated[is1893.Soil, one_of(["rock", "medium", "soft"])] = Field(examples=['"medium"'])
    importance: Annotated[Number, Field(ge=1, le=2)] = 1.0
    spectrum: Annotated[TabulatedSpectrum | None, PlainValidator(_tabulated)] = None

    @property
    def zone_factor(self) -> float:
        return is1893.ZONE_FACTORS[self.zone]

    @property
    def design_spectrum(self) -> Spectrum:
        """The spectrum of the design basis earthquake, half of the maximum considered one."""
        return self.spectrum or IndianSpectrum(self.importance * self.zone_factor / 2, self.soil)


PartialFactor = Annotated[Number, Field(ge=1, le=1.5)]


class EuropeanSite(Table):
    """The [site] table for EN 1998-1.

    The keys from `importance_factor` on are a National Annex's. Their defaults are the recommended values.
    """

    mce_scale: ClassVar[float] = 1.5
    record_rules: ClassVar[RecordRules] = EUROPEAN_RULES
    code: Annotated[str, one_of([EN_1998])] = Field(examples=[f'"{EN_1998}"'])
    agr: Annotated[Number, Field(le=1)] = Field(examples=["0.24"])
    ground: Annotated[str, one_of("ABCDE")] = Field(examples=['"B"'])
    spectrum_type: Annotated[int, Field(strict=True, ge=1, le=2)] = 1
    importance_class: Annotated[str, one_of(en1998.IMPORTANCE_FACTORS)] = "II"
    ductility_class: Annotated[str, one_of(["DCH", "DCM"])] = "DCH"
    behaviour_factor: Annotated[Number, Field(ge=1)] | None = None
    partitions: Annotated[str, one_of(en1998.DAMAGE_LIMITS)] = "brittle"
    regular: Flag = True
    method: Annotated[str | None, one_of([LATERAL_FORCE, MODAL])] = None
    spectrum: Annotated[TabulatedSpectrum | None, PlainValidator(_tabulated)] = None
    importance_factor: Annotated[Number, Field(ge=0.5, le=2.5)] | None = None
    soil_factor: Annotated[Number, Field(ge=0.8, le=2.5)] | None = None
    tb: Period | None = None
    tc: Period | None = None
    td: Period | None = None
    lower_bound: Annotated[float, Field(strict=True, ge=0, le=0.5)] = 0.2
    drift_reduction: Annotated[Number, Field(ge=0.3, le=1)] | None = None
    gamma_m0: PartialFactor = 1.0
    gamma_m1: PartialFactor = 1.0
    gamma_ov: PartialFactor = 1.25

    @model_validator(mode="after")
    def _corners_rise(self) -> Self:
        _, start, end, last = self.ground_parameters
        if not start < end < last:
            raise ValueError(f".tb, tc and td must rise, but are {start:g}, {end:g} and {last:g} s. Give all three.")
        return self

    @property
    def ground_parameters(self) -> en1998.Ground:
        given, table = (self.soil_factor, self.tb, self.tc, self.td), en1998.GROUNDS[self.spectrum_type][self.ground]
        return en1998.Ground._make(own or recommended for own, recommended in zip(given, table, strict=True))

    @property
    def nu(self) -> float:
        """The reduction from the design earthquake to that of damage limitation."""
        return self.drift_reduction or en1998.DRIFT_REDUCTIONS[self.importance_class]

    @property
    def ground_acceleration(self) -> float:
        """ag, in g."""
        return self.agr * (self.importance_factor or en1998.IMPORTANCE_FACTORS[self.importance_class])

    @property
    def design_spectrum(self) -> Spectrum:
        """The elastic spectrum Se, at the no-collapse level."""
        return self.spectrum or EuropeanSpectrum(self.ground_acceleration, self.ground_parameters)


def site_table(site: Any) -> type[Site | IndianSite | EuropeanSite]:
    """The table for the code that a file's [site] names, or that its keys suggest."""
    if not isinstance(site, dict):
        return Site
    code = folded(str(site.get("code", IS_1893 if "zone" in site else EN_1998 if "agr" in site else ASCE_7)))
    if code == folded(EN_1998):
        return EuropeanSite
    return IndianSite if code == folded(IS_1893) else Site
