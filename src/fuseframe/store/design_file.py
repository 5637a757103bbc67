"""A run's design.toml, which users edit. One that they have changed is never overwritten, and never has the verdict."""

import hashlib
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import chain, count
from pathlib import Path
from typing import Any

from fuseframe.errors import InputError
from fuseframe.parsing.text import read_text, write_text
from fuseframe.problem.validation import read_toml
from fuseframe.store.conclusion import design_key, stored_conclusion
from fuseframe.store.run_store import DESIGN_FILE, RunStore

_SPARE_NAME = re.compile(r"recommended(-\d+)?\.toml")  # for the run's design, while design.toml is the user's
_MOST_PENDING = 4
_RELEASED_REMARKS = 3  # lines of comment that release ced265c wrote, besides one for each table


def digest(text: str) -> str:
    """A hash of a file's words, whatever the spaces and line ends between them."""
    return hashlib.sha256(" ".join(text.split()).encode()).hexdigest()


def holds_design(path: Path, sections: Mapping[str, Sequence[str]], frame: Mapping[str, Any]) -> bool:
    """Whether a design file gives this design, in any letter case. False if it cannot be read."""

    def spelled(names: Any, storeys: int) -> list[str]:
        return [
            "".join(str(name).upper().split()) for name in (names if isinstance(names, list) else [names] * storeys)
        ]

    with suppress(InputError, AttributeError, LookupError):
        tables, storeys = read_toml(path), len(next(iter(sections.values())))
        given = {role: spelled(names, storeys) for role, names in tables["sections"].items()}
        wanted = {role: spelled(list(names), storeys) for role, names in sections.items()}
        return (given, tables.get("frame", {})) == (wanted, dict(frame))
    return False


def own_digests(folder: Path, store: RunStore) -> set[str]:
    """The hashes by which a run knows its design file: of the last that it wrote, and any that it was about to."""
    if (known := store.fact("design_files")) is None:
        return _released_digests(folder, store)
    return {*known["written"], *known["pending"]}


def _released_digests(folder: Path, store: RunStore) -> set[str]:
    """The hash of design.toml, if it is as release ced265c would have written it. That release kept no hash."""
    with suppress(InputError, LookupError, TypeError):
        text, tables = read_text(path := folder / DESIGN_FILE), read_toml(path)
        last = stored_conclusion(store)
        if last and last.result["evaluations"] == store.count():
            is_runs = holds_design(path, last.sections, last.frame)
        else:  # its `report` could write any evaluation, and stored no result
            is_runs = bool(store.number_of(design_key(tables["sections"], tables.get("frame", {}))))
        if is_runs and sum("#" in line for line in text.split("\n")) <= _RELEASED_REMARKS + len(tables):
            return {digest(text)}
    return set()


def is_users_file(path: Path, own: Collection[str]) -> bool:
    """Whether a design file exists, and has none of the hashes in `own`."""
    with suppress(InputError):
        return path.exists() and digest(read_text(path)) not in own
    return True


def own_path(folder: Path, own: Collection[str]) -> Path:
    """Where the run's design belongs: the first of design.toml, recommended.toml and so on that is not the user's."""
    names = chain([DESIGN_FILE, "recommended.toml"], (f"recommended-{number}.toml" for number in count(2)))
    return next(path for name in names if not is_users_file(path := folder / name, own))


def spare_files(folder: Path) -> list[Path]:
    """The files in a folder with a name that the run's design takes while design.toml is the user's."""
    return sorted(path for path in folder.glob("*.toml") if _SPARE_NAME.fullmatch(path.name))


def own_files(folder: Path, own: Collection[str]) -> list[Path]:
    """The design files in a folder that the run wrote, and that nobody has changed."""
    paths = (folder / DESIGN_FILE, *spare_files(folder))
    return [path for path in paths if path.exists() and not is_users_file(path, own)]


def is_edited(folder: Path, store: RunStore) -> bool:
    """Whether design.toml is the user's, and no longer holds the design that the run last recommended."""
    if not is_users_file(folder / DESIGN_FILE, own_digests(folder, store)):
        return False
    last = stored_conclusion(store)
    return last is None or not holds_design(folder / DESIGN_FILE, last.sections, last.frame)


def write_design(folder: Path, text: str, own: Collection[str]) -> None:
    """Write a design where it belongs. It replaces only files with a hash in `own`."""
    path = own_path(folder, own)
    # Only a design that moves leaves a file behind. Any other with the same text is a copy that the user made.
    left_behind = [] if path.exists() else own_files(folder, own)
    write_text(path, text)
    for earlier in left_behind:
        earlier.unlink()


def store_pending_digest(folder: Path, store: RunStore, text: str | None) -> None:
    """Store the hash of the design file that is about to be written, so that a power cut cannot make it the user's."""
    known = store.fact("design_files") or {"written": list(_released_digests(folder, store)), "pending": []}
    pending = [*known["pending"], digest(text)] if text else known["pending"]
    store.set_facts(design_files=known | {"pending": pending[-_MOST_PENDING:]})


def write_run_design(folder: Path, store: RunStore, text: str) -> None:
    """Write a run's design, whose hash is pending. From then on, any earlier text is the user's."""
    write_design(folder, text, own_digests(folder, store))
    pending = [each for each in store.fact("design_files")["pending"] if each != digest(text)]
    store.set_facts(design_files={"written": [digest(text)], "pending": pending})
