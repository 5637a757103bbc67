"""What `records` returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fuseframe.results.base import Result, Values, data_frame

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class ChannelResult(Result):
    name: str
    dt_s: float
    samples: int
    pga_g: float
    vertical: bool
    borehole: bool
    pgv_m_s: float
    significant_duration_s: float
    periods_s: Values
    sa_g: Values
    format: str
    units: str  # in which the file's values were read
    scale: float  # already in the measures above
    station: str | None
    component: str
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class RecordsResult:
    """A sequence of channels, as its JSON is a list."""

    channels: tuple[ChannelResult, ...]
    warnings: tuple[str, ...]  # the channels', and those about whole files

    def __len__(self) -> int:
        return len(self.channels)

    def __iter__(self) -> Iterator[ChannelResult]:
        return iter(self.channels)

    def __getitem__(self, place: int) -> ChannelResult:
        return self.channels[place]

    def to_dict(self) -> list[dict[str, Any]]:
        """What `--json` prints."""
        return [channel.to_dict() for channel in self.channels]

    @property
    def table(self) -> "DataFrame":
        rows = self.to_dict()
        for row in rows:
            row |= {f"sa_{period:g}s_g": sa for period, sa in zip(row.pop("periods_s"), row.pop("sa_g"), strict=True)}
            row["warnings"] = " ".join(row.pop("warnings"))
        return data_frame(rows)
