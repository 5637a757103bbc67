"""What `records` returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fuseframe.results.base import Result, Values, data_frame

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class ChannelResult(Result):
    """One channel of a ground-motion file: how it was read, and its intensity measures.

    Attributes:
        name: The file's name, with "#" and the channel's number if the file has several.
        dt_s: The time step, in s.
        samples: The number of samples.
        pga_g: The peak ground acceleration, in g.
        vertical: Whether it is a vertical component, which a design leaves out.
        borehole: Whether it was recorded down a borehole, which a design leaves out.
        pgv_m_s: The peak ground velocity, in m/s, integrated from rest with no filter.
        significant_duration_s: The time from 5 to 95 % of the Arias intensity, in s.
        periods_s: The periods of `sa_g`, in s.
        sa_g: The 5 %-damped pseudo-acceleration at each period, in g.
        format: The file's format, such as "PEER" or "text".
        units: The units in which the file's values were read.
        scale: The factor from an index or PEER's report, which is already in the measures.
        station: The recording station, or None if it is not known.
        component: The component's name as the file gives it, or empty.
        warnings: What may be wrong with the channel.
    """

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
    units: str
    scale: float
    station: str | None
    component: str
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class RecordsResult:
    """The channels that `records` read. It is a sequence of them, as its JSON is a list.

    Attributes:
        channels: The channels, in the order in which their files were found.
        warnings: The channels' warnings, then those about whole files.
    """

    channels: tuple[ChannelResult, ...]
    warnings: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.channels)

    def __iter__(self) -> Iterator[ChannelResult]:
        return iter(self.channels)

    def __getitem__(self, place: int) -> ChannelResult:
        return self.channels[place]

    def to_dict(self) -> list[dict[str, Any]]:
        """A dictionary for each channel: what `--json` prints."""
        return [channel.to_dict() for channel in self.channels]

    @property
    def table(self) -> "DataFrame":
        """A pandas table with a row for each channel, and a column of Sa for each period."""
        rows = self.to_dict()
        for row in rows:
            row |= {f"sa_{period:g}s_g": sa for period, sa in zip(row.pop("periods_s"), row.pop("sa_g"), strict=True)}
            row["warnings"] = " ".join(row.pop("warnings"))
        return data_frame(rows)
