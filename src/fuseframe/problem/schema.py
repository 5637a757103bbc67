"""The tables of a problem file, in base units. docs/reference/problem-files.md describes each key."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, PlainValidator, ValidationInfo, model_validator

from fuseframe.limits import MOST_STOREYS
from fuseframe.model.damping import Damping, DampingKind
from fuseframe.model.frame import EXPECTED_LIVE_SHARE
from fuseframe.problem.catalogue import Catalogue
from fuseframe.problem.fields import (
    Count,
    Drift,
    Flag,
    NonNegative,
    Number,
    Period,
    Rotation,
    Stroke,
    Table,
    as_list,
    one_of,
    per_storey,
    quantity,
    ratio_up_to,
)
from fuseframe.problem.objectives import CARBON, COST, USUAL, parse_objectives
from fuseframe.problem.records import Records
from fuseframe.problem.site import EuropeanSite, IndianSite, Site
from fuseframe.units import Array, UnitSystem

DISTRIBUTIONS = ("pbpd", "triangular", "equal")
_MOST_VARIANTS = 64
_HEAVY_LIVE_LOAD = 4790.0  # 100 psf

Values = tuple[float, ...]
FloorLoads = Annotated[Values, per_storey(quantity("pressure", allow_zero=True, within=("0 kPa", "100 kPa")))]


class Building(Table):
    """The [building] table: storeys, weights and gravity loads."""

    storeys: Count = Field(le=MOST_STOREYS, examples=["6"])
    storey_height: Annotated[Values, per_storey(quantity("length", within=("1 m", "30 m")))] = Field(
        examples=['"12 ft"']
    )
    floor_area: Annotated[Values, per_storey(quantity("area", within=("1 m^2", "1e6 m^2")))] = Field(
        examples=['"18000 ft^2"']
    )
    seismic_weight: Annotated[Values, per_storey(quantity("force", within=("1 kN", "1e7 kN")))] = Field(
        examples=['"1500 kip"']
    )
    dead_load: FloorLoads = Field(examples=['"78 psf"'])
    live_load: FloorLoads = Field(examples=['"65 psf"'])
    frames: Count = Field(examples=["2"])
    torsion_factor: Annotated[Number, Field(ge=1, le=2)] = 1.0
    heavy_live_load: Flag = False
    live_share: Annotated[float, PlainValidator(ratio_up_to(1.0, allow_zero=True))] = EXPECTED_LIVE_SHARE
    weight_includes_live: Flag = False

    @property
    def floor_heights(self) -> Array:
        return np.cumsum(self.storey_height)

    @property
    def frame_weights(self) -> Array:
        """One frame's share of each floor's seismic weight."""
        return np.array(self.seismic_weight) / self.frames

    @property
    def seismic_live_factor(self) -> float:
        """The factor on L in the seismic combinations. ASCE 7-16 2.3.6."""
        return 1.0 if self.heavy_live_load or max(self.live_load) > _HEAVY_LIVE_LOAD else 0.5

    @property
    def frame_gravity(self) -> Array:
        """One frame's share of each floor's load in an earthquake, for P-delta. The seismic weight is D if greater."""
        area = np.array(self.floor_area)
        live = self.live_share * area * self.live_load
        dead = np.maximum(self.seismic_weight - live * self.weight_includes_live, area * self.dead_load)
        return np.asarray(dead + live) / self.frames


class DampingTable(Table):
    """The value of analysis.damping."""

    kind: Annotated[DampingKind, one_of(["modal", "rayleigh", "mass", "stiffness"])] = "modal"
    ratio: Annotated[float, PlainValidator(ratio_up_to(0.2, allow_zero=True))] = 0.025
    modes: Annotated[tuple[Count, ...], BeforeValidator(as_list), Field(min_length=1, max_length=2)] = (1, 3)

    @property
    def damping(self) -> Damping:
        return Damping(self.kind, self.ratio, self.modes)


class Analysis(Table):
    """The [analysis] table: options of the response histories."""

    damping: DampingTable = DampingTable()
    force_factor: Annotated[Number, Field(ge=1, le=5)] = 1.0
    time_step: Annotated[float | None, PlainValidator(quantity("time", within=("0.0002 s", "0.02 s")))] = None


class DesignOptions(Table):
    """The [design] table: options of PBPD and of the code's checks."""

    minimum_strength: Flag = True
    period: Period | None = None
    yield_drift: Drift | None = None
    distribution: Annotated[str, one_of(DISTRIBUTIONS)] = "pbpd"
    second_pass: Flag = False


class Level(Table):
    """The targets at one hazard level."""

    scale: Annotated[Number, Field(le=10)] = Field(examples=["0.5 (only DBE and MCE have a default)"])
    drift: Drift | None = None
    rotation: Rotation | None = None
    stroke: Stroke | None = None
    residual_drift: Drift | None = None
    fatigue: Annotated[float, PlainValidator(ratio_up_to(1.0))] | None = None
    failures: Annotated[float, PlainValidator(ratio_up_to(0.49, allow_zero=True))] = 0.0


def _with_level_defaults(levels: Any, info: ValidationInfo) -> Any:
    if not isinstance(levels, dict):
        return levels
    for key in levels.keys() & Level.model_fields.keys():
        if not isinstance(levels[key], dict):
            raise ValueError(f".{key} belongs to a hazard level. Put it under a heading such as [targets.DBE].")
    filled, scales = dict(levels), {"DBE": 1.0, "MCE": info.data.get("site", Site).mce_scale}
    for name, level in levels.items():
        if isinstance(level, dict) and (default := scales.get(name.upper())):
            filled[name] = {"scale": default, "failures": 0.1 if name.upper() == "MCE" else 0.0, **level}
    return filled


def _variables(table: Any) -> dict[str, list[Any]]:
    if not isinstance(table, dict) or not all(isinstance(values, list) and values for values in table.values()):
        raise ValueError(
            'must give a list of values for each key of [frame], as in { link_length = ["3 ft", "4 ft"] }.'
        )
    if (count := math.prod(map(len, table.values()))) > _MOST_VARIANTS:
        raise ValueError(f"makes {count} combinations, and may make {_MOST_VARIANTS} at most. List fewer values.")
    return table


class Rates(Table):
    """What a unit of weight costs, or emits, in the user's own unit of cost or carbon."""

    per: Annotated[float, PlainValidator(quantity("mass"))] = Field(examples=['"1000 kg"'])
    rate: Number = Field(examples=["3000"])
    roles: dict[str, Number] = Field(default_factory=dict)

    def total(self, masses: Mapping[str, float]) -> float:
        """A frame's cost or carbon, from the mass of each role."""
        return sum(self.roles.get(role, self.rate) * mass for role, mass in masses.items()) / self.per


class Search(Table):
    """The [search] table: objectives, budget, margins and variables."""

    objectives: Annotated[tuple[str, ...], PlainValidator(lambda names: parse_objectives(as_list(names)))] = USUAL
    cost: Rates | None = None
    carbon: Rates | None = None
    evaluations: Count = 20_000
    seed: NonNegative = 0
    population: Annotated[Count, Field(ge=4, le=1000)] = 60
    margin: Annotated[float, Field(strict=True, ge=0, le=5)] = 1.0
    force_margin: Annotated[float, Field(strict=True, ge=0, le=5)] = 1.5
    distinct_sections: Count | None = None
    vary: Annotated[dict[str, list[Any]], PlainValidator(_variables)] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_its_rates(self) -> Self:
        for name in (COST, CARBON):
            if name in self.objectives and getattr(self, name) is None:
                raise ValueError(
                    f'.objectives names {name}, which needs your rates. Add {name} = {{ per = "1000 kg", rate = ... }}.'
                )
        return self


class ProblemTables(Table):
    """All the tables of a problem file."""

    name: str | None = None
    units: Annotated[UnitSystem, one_of(["us", "si"])] = "si"
    building: Building
    frame: dict[str, Any]  # validated by its system
    site: Site | IndianSite | EuropeanSite
    catalogue: Catalogue = Catalogue()
    analysis: Analysis = Analysis()
    design: DesignOptions = DesignOptions()
    records: Records = Records()
    targets: Annotated[dict[str, Level], BeforeValidator(_with_level_defaults)] = Field(
        examples=["{ DBE = { drift = 0.02 } }"]
    )
    search: Search = Search()
    choices: dict[str, dict[str, Any]] = Field(default_factory=dict)  # validated by their systems
    study: dict[str, Any] = Field(default_factory=dict)  # validated by `fuseframe study`

    @model_validator(mode="after")
    def _has_a_target_to_size_for(self) -> Self:
        if not any(level.drift or level.rotation or level.stroke for level in self.targets.values()):
            raise ValueError(
                ".targets has no drift or rotation to design for, nor a stroke. Add [targets.DBE] with drift = 0.02."
            )
        return self
