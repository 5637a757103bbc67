"""Warnings about records that were read without fault, and may still be wrong."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fuseframe.hazard.formats.document import printable
from fuseframe.hazard.formats.reading import Reading
from fuseframe.hazard.intensity import velocity
from fuseframe.hazard.record import Record
from fuseframe.units import GRAVITY

# All assumed.
_PLAUSIBLE_PEAKS = (0.01, 3.0)  # g
_DRIFT = 0.25  # of the peak velocity, left in the last tenth of the record
_SAME_SHAPE = 0.999  # correlation
_MOST_NAMES = 12


def some_of(names: Sequence[str], most: int = _MOST_NAMES) -> str:
    """The first names of a list, and how many more there are, for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(printable, names[:most])) + more


def record_warnings(reading: Reading) -> list[str]:
    """The warnings about one record: its reader's notes, an implausible peak, and a drifting baseline."""
    record, notes = reading.record, list(reading.notes)
    peak = np.abs(record.acceleration).max() / GRAVITY
    if not _PLAUSIBLE_PEAKS[0] <= peak <= _PLAUSIBLE_PEAKS[1]:
        notes.append(f"peaks at {peak:.3g} g, an implausible peak for design. Check that it is in {reading.units}.")
    speed = velocity(record)
    left = abs(speed[-max(1, len(speed) // 10) :].mean())
    if left > _DRIFT * np.abs(speed).max():
        notes.append(
            f"has a baseline that drifts: the ground still moves at {100 * left:.3g} cm/s at the end. "
            "Use a corrected record."
        )
    return [f"{printable(record.name)} {note}" for note in notes]


def find_duplicates(records: Sequence[Record]) -> dict[Record, tuple[Record, bool]]:
    """For each duplicate: the record that it repeats, and whether it does so exactly or in shape only."""
    exact: dict[str, Record] = {}
    alike: dict[tuple[int, int], list[Record]] = defaultdict(list)
    found = {}
    for record in records:
        if (first := exact.setdefault(record.digest(), record)) is not record:
            found[record] = first, True
            continue
        # Only a few records with the same length and time of peak are compared, which keeps this linear.
        near = alike[len(record.acceleration), int(np.abs(record.acceleration).argmax())]
        if original := next((other for other in near[-20:] if _has_same_shape(record, other)), None):
            found[record] = original, False
        else:
            near.append(record)
    return found


def _has_same_shape(one: Record, other: Record) -> bool:
    first, second = (each.acceleration / np.abs(each.acceleration).max() for each in (one, other))
    return bool(abs(first @ second) > _SAME_SHAPE * np.linalg.norm(first) * np.linalg.norm(second))


def duplicate_warning(record: Record, original: Record, is_exact: bool) -> str:
    """The warning that a record repeats another, exactly or in shape only."""
    name, other = printable(record.name), printable(original.name)
    if is_exact:
        return f"{name} is a copy of {other}, and is left out of a design."
    ratio = np.abs(record.acceleration).max() / np.abs(original.acceleration).max()
    return f"{name} looks like a duplicate of {other}, at {ratio:.3g} times its size. A design takes both: keep one."
