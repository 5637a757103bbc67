"""Find and read the record files that a problem names."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

from fuseframe.errors import InputError
from fuseframe.hazard.formats import peer
from fuseframe.hazard.formats.given import Given
from fuseframe.hazard.formats.reading import Reading
from fuseframe.hazard.record import Record
from fuseframe.hazard.screening import duplicate_warning, find_duplicates, record_warnings, some_of
from fuseframe.hazard.sources.files import FileReader
from fuseframe.hazard.sources.finding import Found, Group, NoMatchError
from fuseframe.hazard.sources.loading import load
from fuseframe.problem.problem import Problem
from fuseframe.problem.records import RecordGroup, Records


def record_faults(records: Records, folder: Path) -> list[str]:
    """Every fault in records.files that shows without reading samples. Each starts with "records.files"."""
    with closing(FileReader()) as reader:
        return _find(records, Found(folder, reader))


def read_records(problem: Problem) -> tuple[list[Record], list[str]]:
    """The distinct horizontal records from the surface, by name, and warnings about them and the rest."""
    with closing(FileReader()) as reader:
        found = Found(problem.folder, reader)
        if faults := _find(problem.records, found):
            raise InputError("\n".join(str(problem.error(fault)) for fault in faults))
        readings, file_warnings = load(found, by_name=True)
    usable = [each for each in readings if not each.record.vertical and not each.borehole]
    if not usable:
        kinds = "vertical components" + " and borehole channels" * any(each.borehole for each in readings)
        raise problem.error(f"records.files holds only {kinds}. Add the horizontal ones from the surface.")
    repeated = find_duplicates([each.record for each in usable])
    copies = {record for record, (_, is_exact) in repeated.items() if is_exact}
    kept = [each for each in usable if each.record not in copies]
    warnings = [duplicate_warning(record, *original) for record, original in repeated.items()]
    warnings += [warning for each in kept for warning in record_warnings(each)]
    if vertical := [each.record.name for each in readings if each.record.vertical]:
        warnings.append(f"Vertical components are left out: {some_of(vertical)}.")
    if deep := [each.record.name for each in readings if each.borehole and not each.record.vertical]:
        warnings.append(f"Borehole channels are left out: {some_of(deep)}.")
    unplaced = [each.record.name for each in kept if not each.has_station]
    if unplaced and problem.records.scale is None and problem.records.check != 0:
        warnings.append(
            f"No station is known for {some_of(unplaced)}, so the search and check sets may share one. "
            "Give station in records.files, or in an index."
        )
    return _with_duplicates_at_one_station(kept, repeated), warnings + file_warnings


def _with_duplicates_at_one_station(
    readings: list[Reading], repeated: dict[Record, tuple[Record, bool]]
) -> list[Record]:
    """The records, with the stations of duplicates merged so that no motion is in both sets.

    One motion at two scales is from one station, whatever its files say. Only PEER's own names are trusted.
    """
    stations = {each.record.station: each.record.station for each in readings}
    trusted = {each.record for each in readings if each.format == peer.NAME}
    for record, (original, _) in repeated.items():
        if {record.station, original.station} <= stations.keys() and not {record, original} <= trusted:
            old, new = stations[record.station], stations[original.station]
            stations = {name: new if merged == old else merged for name, merged in stations.items()}
    return [replace(each.record, station=stations[each.record.station]) for each in readings]


def _find(records: Records, found: Found) -> list[str]:
    """Add the files of records.files to `found`, and return a message for each fault."""
    faults = []
    for group in map(_group, records.files or ()):
        for pattern in group.patterns:
            try:
                found.add(group, pattern)
            except NoMatchError as error:
                faults.append(
                    f"records.files holds {error}. Paths start from the problem file's folder, "
                    f"{found.folder.resolve()}. Correct it, or take files out to use generated motions."
                )
            except InputError as error:
                faults.append(f"records.files: {error}")
    return list(dict.fromkeys(faults))


def _group(entry: RecordGroup) -> Group:
    given = Given(entry.units, entry.dt, entry.layout, entry.scale, entry.station)
    # A problem that names a folder of PEER files, and says no more, must not change when other files join them.
    return Group(entry.path, given, entry.index, entry.peer_scale, at2_only=entry.model_fields_set == {"path"})
