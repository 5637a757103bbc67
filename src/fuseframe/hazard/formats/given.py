"""What a user says of files that do not say it themselves."""

from dataclasses import dataclass

from fuseframe.hazard.formats.words import acceleration_size
from fuseframe.parsing.numerals import parse_number
from fuseframe.parsing.quantities import parse_quantity

LAYOUTS = ("wrapped", "columns")
LARGEST_SCALE = 100
SHORTEST_STEP, LONGEST_STEP = 1e-4, 0.1


@dataclass(frozen=True)
class Given:
    units: str | None = None
    dt: float | None = None
    layout: str | None = None
    scale: float | None = None
    station: str | None = None
    # Only an index gives these.
    samples: int | None = None
    vertical: bool | None = None

    def over(self, other: "Given") -> "Given":
        """With the other's values where this has none."""
        return Given(**vars(other) | {key: value for key, value in vars(self).items() if value is not None})


def parse_units(value: object) -> str:
    """A ValueError completes a sentence about the value."""
    acceleration_size(str(value))
    return str(value).strip()


def parse_step(value: object, mark: str | None = None, unit: str = "s") -> float:
    """A bare number is in `unit`. A ValueError completes a sentence about the value."""
    text = str(value).strip()
    if text[-1:].isalpha() or unit != "s":
        step = parse_quantity(text if text[-1:].isalpha() else f"{text} {unit}", "time", mark)
    else:
        step = parse_number(text, mark)
    if not SHORTEST_STEP <= step <= LONGEST_STEP:
        raise ValueError(f"is outside {SHORTEST_STEP:g} to {LONGEST_STEP:g} s. Give the time from sample to sample.")
    return step
