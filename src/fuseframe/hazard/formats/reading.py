"""Recognise a file by its content, and turn its channels into records in m/s2."""

import math
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from fuseframe.errors import InputError
from fuseframe.hazard.formats import cosmos, csmip, esm, itaca, knet, peer, plain, smc
from fuseframe.hazard.formats.document import DOWNLOAD_AGAIN, Channel, Document, NotARecordError
from fuseframe.hazard.formats.given import LONGEST_STEP, SHORTEST_STEP, Given
from fuseframe.hazard.formats.samples import STEP_TOLERANCE
from fuseframe.hazard.formats.words import acceleration_size
from fuseframe.hazard.record import Record
from fuseframe.parsing.text import decode_text
from fuseframe.units import GRAVITY

_FORMATS = (peer, cosmos, smc, csmip, knet, itaca, esm)
_PEAK_SHARE, _PEAK_ROUNDING = 0.02, 5e-4  # by which a header's peak may differ; the second is in m/s2


@dataclass(frozen=True)
class Reading:
    """A record, and how it was read."""

    record: Record
    format: str
    units: str
    component: str = ""
    scale: float = 1.0
    borehole: bool = False
    has_station: bool = True
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Contents:
    """The channels of one file, with its name, its `place` for messages, and its format."""

    name: str
    place: str
    format: str
    channels: list[Channel]

    def lacks(self, key: str) -> bool:
        """Whether any channel does not state its "units", or its "dt"."""
        return any((each.units if key == "units" else each.time_step) is None for each in self.channels)

    def contradiction(self, key: str, given: Given) -> str | None:
        """Part of a message if the file states other "units", or another "dt", than those given. Otherwise None."""
        for each in self.channels:
            if key == "units" and each.units and given.units:
                if not math.isclose(acceleration_size(each.units), acceleration_size(given.units), rel_tol=1e-3):
                    return f'states its units as {each.units.lower()}, but "{given.units}" is given'
            elif key == "dt" and each.time_step and given.dt and abs(given.dt / each.time_step - 1) > STEP_TOLERANCE:
                return f"states a time step of {each.time_step:g} s, but {given.dt:g} s is given"
        return None


def read_file(data: bytes, name: str, place: str, given: Given) -> Contents:
    """A file's channels, in whichever format its bytes are. `place` names the file in messages."""
    try:
        document = Document(place, decode_text(data, place)[0])
    except InputError:
        raise NotARecordError(
            f"{place}: is not a text file or a zip archive. Unpack it, or save the record as text or CSV."
        ) from None
    for reader in _FORMATS:
        if reader.recognises(document):
            return Contents(name, place, reader.NAME, reader.read(document))
    return Contents(name, place, plain.NAME, plain.read(document, name, given))


def readings_of(contents: Contents, given: Given) -> list[Reading]:
    """A record in m/s2 for each channel that is not all zeros. `given` fills in only what the file does not state."""
    if missing := [key for key in ("units", "dt") if contents.lacks(key) and getattr(given, key) is None]:
        raise _unstated(contents, missing)
    moving = [
        (place, each) for place, each in enumerate(contents.channels, 1) if each.values[1:].size and each.values.any()
    ]
    if not moving:
        raise InputError(f"{contents.place}: the record holds no motion. Leave it out.")
    still = len(contents.channels) - len(moving)
    notes = (f"shares its file with {still} channel{'s' * (still > 1)} of zeros, not read.",) if still else ()
    is_alone = len(contents.channels) == 1
    return [_reading(contents, each, "" if is_alone else f"#{place}", given, notes) for place, each in moving]


def _unstated(contents: Contents, keys: list[str]) -> InputError:
    words = {"units": ("units", "--units U", 'units = "..."'), "dt": ("time step", "--dt S", 'dt = "... s"')}
    what, options, entries = zip(*(words[key] for key in keys), strict=True)
    peak = max(float(np.abs(each.values).max(initial=0)) for each in contents.channels)
    return InputError(
        f"{contents.place}: does not state its {' or its '.join(what)}. Give {' '.join(options)}; in records.files, "
        f'{{ path = "...", {", ".join(entries)} }}; or name an index file that lists it.'
        + f" Its largest value is {peak:.4g}. Usual units are g, m/s2 and cm/s2."
        * ("units" in keys)
    )


def _reading(contents: Contents, channel: Channel, suffix: str, given: Given, notes: tuple[str, ...]) -> Reading:
    place, units = contents.place + suffix, channel.units or given.units or ""
    step = (given.dt or 0.0) if channel.time_step is None else channel.time_step
    if not SHORTEST_STEP <= step <= LONGEST_STEP:
        raise InputError(
            f"{place}: gives DT = {step:g}. It must be from {SHORTEST_STEP:g} to {LONGEST_STEP:g} s."
            + ' If its times are in milliseconds, head their column "time (ms)".' * (contents.format == plain.NAME)
        )
    if given.samples not in (None, len(channel.values)):
        raise InputError(
            f"{place}: holds {len(channel.values)} values, but the index gives {given.samples}. Correct the index, "
            "or download the file again."
        )
    acceleration = channel.values * acceleration_size(units)
    peak = float(np.abs(acceleration).max())
    if channel.peak is not None and abs(peak - abs(channel.peak)) > _PEAK_SHARE * peak + _PEAK_ROUNDING:
        raise InputError(
            f"{place}: its header gives a peak of {abs(channel.peak) / GRAVITY:.4g} g, but its values reach "
            f"{peak / GRAVITY:.4g} g. {DOWNLOAD_AGAIN} To scale a record, give a scale instead of editing it."
        )
    station = " ".join((channel.station.strip() or given.station or "").split()).upper()
    record = Record(
        contents.name + suffix,
        station or PurePath(contents.name).stem,
        step,
        acceleration * (given.scale or 1.0),
        channel.vertical or bool(given.vertical),
    )
    scale, notes = given.scale or 1.0, channel.notes + notes
    return Reading(
        record, contents.format, units.lower(), channel.component, scale, channel.borehole, bool(station), notes
    )
