"""What a user or an index says about record files that do not say it themselves."""

from dataclasses import dataclass

from fuseframe.hazard.formats.words import acceleration_size
from fuseframe.parsing.numerals import parse_number
from fuseframe.parsing.quantities import parse_quantity

LAYOUTS = ("wrapped", "columns")
LARGEST_SCALE = 100
SHORTEST_STEP, LONGEST_STEP = 1e-4, 0.1


@dataclass(frozen=True)
class Given:
    """The units, time step in s, layout, scale factor and station given for a file. None is for not given."""

    units: str | None = None
    dt: float | None = None
    layout: str | None = None
    scale: float | None = None
    station: str | None = None
    # Only an index gives these.
    samples: int | None = None
    vertical: bool | None = None

    def over(self, other: "Given") -> "Given":
        """These values, with the other's wherever this has none."""
        return Given(**vars(other) | {key: value for key, value in vars(self).items() if value is not None})


def parse_units(value: object) -> str:
    """The text of a unit of acceleration, checked. A ValueError's message is written to follow the value."""
    acceleration_size(str(value))
    return str(value).strip()


def parse_step(value: object, mark: str | None = None, unit: str = "s") -> float:
    """A time step in s. A bare number is in `unit`, and `mark` is the decimal mark if it is known.

    A ValueError's message is written to follow the value.
    """
    text = str(value).strip()
    if text[-1:].isalpha() or unit != "s":
        step = parse_quantity(text if text[-1:].isalpha() else f"{text} {unit}", "time", mark)
    else:
        step = parse_number(text, mark)
    if not SHORTEST_STEP <= step <= LONGEST_STEP:
        raise ValueError(f"is outside {SHORTEST_STEP:g} to {LONGEST_STEP:g} s. Give the time from sample to sample.")
    return step
