"""Read all that was found, with what the user and any index say of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from fuseframe import limits
from fuseframe.errors import InputError
from fuseframe.hazard.formats.document import NotARecordError
from fuseframe.hazard.formats.given import Given
from fuseframe.hazard.formats.reading import Contents, Reading, read_file, readings_of
from fuseframe.hazard.screening import some_of
from fuseframe.hazard.sources import index, p695
from fuseframe.hazard.sources.files import File, too_many
from fuseframe.hazard.sources.finding import Found, Group

_KEYS = ("units", "dt")


def load(found: Found, *, by_name: bool) -> tuple[list[Reading], list[str]]:
    """The channels, in the order of their files' names or as they were found, and warnings about the files."""
    read: list[tuple[File, list[Reading]]] = []
    needed: set[tuple[Group, str]] = set()
    contradicted: dict[tuple[Group, str], list[tuple[Contents, str]]] = defaultdict(list)
    channels = samples = 0
    for file, contents, own, group in _contents(found):
        for key in _KEYS:
            if words := contents.contradiction(key, own):
                raise InputError(f"{contents.place}: {words} in the index. Correct the index.")
            if words := contents.contradiction(key, group.given) or _against_index(contents, key, own, group.given):
                contradicted[group, key].append((contents, words))
            elif contents.lacks(key) and getattr(own, key) is None:
                needed.add((group, key))
        given = replace(own.over(group.given), scale=(own.scale or 1) * (group.given.scale or 1))
        read.append((file, readings_of(contents, given)))
        channels += len(contents.channels)
        samples += sum(len(channel.values) for channel in contents.channels)
        if channels > limits.MOST_RECORDS:
            raise too_many(contents.place)
        if samples > limits.MOST_SAMPLES_IN_ALL:
            raise InputError(f"{contents.place}: is past the limit of {limits.MOST_SAMPLES_IN_ALL:,} samples in all.")
    warnings = list(found.warnings)
    for (group, key), files in contradicted.items():
        # A value that no file needs can only have been meant for these.
        if (group, key) not in needed:
            raise InputError(
                f"{files[0][0].place}: {files[0][1]}. Take {key} out: what a file states is not overridden."
            )
        names = some_of([contents.name for contents, _ in files])
        warnings.append(f"Only files that state no {key} take what is given. These keep their own: {names}.")
    warnings += [f"Skipped ({reason}): {some_of(names)}." for reason, names in found.skipped_by_reason().items()]
    if by_name:
        read.sort(key=lambda each: (each[0].name, each[0]))
    return [reading for _, readings in read for reading in readings], warnings


def _against_index(contents: Contents, key: str, own: Given, given: Given) -> str | None:
    """As `Contents.contradiction`, for what an index says of a file, which counts as the file's own."""
    listed = [replace(each, units=own.units, time_step=own.dt) for each in contents.channels[:1]]
    words = replace(contents, channels=listed).contradiction(key, given)
    return words and f"has an index that {words}"


def _contents(found: Found) -> Iterator[tuple[File, Contents, Given, Group]]:
    """Each file that is a record, with what an index or PEER's report says of it."""
    reported, refusals, count = _reported(found), list[InputError](), 0
    for file, entry in found.entries.items():
        own = found.listed.get(file, Given()).over(reported.get(file, Given()))
        try:
            data = found.reader.read(file, limits.LARGEST_RECORD_FILE)
            contents = read_file(data, file.name, file.place, own.over(entry.group.given))
        except NotARecordError as error:
            if entry.is_named or file.suffix == ".at2":
                raise
            found.skipped[file] = error.kind
            refusals = refusals or [InputError(str(error))]
            continue
        count += 1
        yield file, contents, own, entry.group
    for part, group in found.parts.items():
        yield from ((File(Path(each.name)), each, Given(), group) for each in p695.read_part(part))
    if not count and not found.parts:
        raise refusals[0] if refusals else _only_a_report(list(found.reports))


def _only_a_report(reports: Sequence[File]) -> InputError:
    return InputError(f"{reports[0].place}: is PEER's report on a search, not a record. Name its folder or its zip.")


def _reported(found: Found) -> dict[File, Given]:
    """What PEER's reports say of each file.

    PEER delivers its records unscaled. The factors in its report apply only when they are asked for.
    """
    beside: dict[tuple[Path, str], list[File]] = defaultdict(list)
    for file in found.entries:
        beside[_folder(file)].append(file)
    facts: dict[File, Given] = {}
    for report, group in found.reports.items():
        try:
            rows = index.read_peer_report(found.reader.read(report, limits.LARGEST_TEXT_FILE), report.place)
        except InputError:
            if group.peer_scale:
                raise
            found.skipped[report] = "not readable as PEER's report"
            continue
        listed = {file: rows[file.name.lower()] for file in beside[_folder(report)] if file.name.lower() in rows}
        unapplied = [each.scale or 1 for file, each in listed.items() if not found.entries[file].group.peer_scale]
        if set(unapplied) - {1}:
            found.warnings.append(
                f"{report.place} gives scale factors from {min(unapplied):g} to {max(unapplied):g}, which are not "
                "applied. To apply them, give --peer-scale, or peer_scale = true in records.files."
            )
        for file, given in listed.items():
            own = found.entries[file].group
            if not own.at2_only or file.member:
                facts[file] = given if own.peer_scale else replace(given, scale=None)
    for file, entry in found.entries.items():
        if entry.group.peer_scale and file.suffix == ".at2" and file not in facts:
            raise InputError(
                f"{file.place}: no _SearchResults.csv that is named with it gives its scale factor. Name its "
                "folder or zip, or take peer_scale out."
            )
    return facts


def _folder(file: File) -> tuple[Path, str]:
    return (file.path, file.member.replace("\\", "/").rpartition("/")[0]) if file.member else (file.path.parent, "")
