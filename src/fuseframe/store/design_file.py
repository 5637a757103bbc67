"""A run's design.toml, which users edit. One that they have changed is never overwritten, and never has the verdict."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fuseframe.errors import InputError
from fuseframe.parsing.text import read_text, write_text
from fuseframe.problem.validation import read_toml
from fuseframe.store.conclusion import design_key, stored_conclusion
from fuseframe.store.run_store import DESIGN_FILE, RunStore

OWN_DESIGN_FILE = "recommended.toml"  # the run's design, while design.toml is the user's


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


def is_users_file(folder: Path, store: RunStore) -> bool:
    """Whether design.toml exists, and is not as the run wrote it."""
    if not (path := folder / DESIGN_FILE).exists():
        return False
    with suppress(InputError, LookupError, TypeError):
        if (written := store.fact("design_files")) is not None:
            return digest(read_text(path)) not in written
        # Release ced265c kept no record of the file. Its `report` could write any evaluation, and stored no result.
        last = stored_conclusion(store)
        if last and last.result["evaluations"] == store.count():
            return not holds_design(path, last.sections, last.frame)
        tables = read_toml(path)
        return not store.number_of(design_key(tables["sections"], tables.get("frame", {})))
    return True


def note_design_file(folder: Path, store: RunStore, text: str | None = None) -> None:
    """Record that the run wrote design.toml as it stands, if it did, and is about to write `text`."""
    is_own = (folder / DESIGN_FILE).exists() and not is_users_file(folder, store)
    texts = [read_text(folder / DESIGN_FILE)] if is_own else []
    store.set_facts(design_files=[digest(each) for each in (*texts, text) if each is not None])


def is_edited(folder: Path, store: RunStore) -> bool:
    """Whether design.toml is the user's, and no longer holds the design that the run last recommended."""
    if not is_users_file(folder, store):
        return False
    last = stored_conclusion(store)
    return last is None or not holds_design(folder / DESIGN_FILE, last.sections, last.frame)


def write_own_design(folder: Path, text: str, keeps_users_file: bool) -> None:
    """Write design.toml; or, if that is the user's, recommended.toml beside it."""
    write_text(folder / (OWN_DESIGN_FILE if keeps_users_file else DESIGN_FILE), text)
    if not keeps_users_file:
        (folder / OWN_DESIGN_FILE).unlink(missing_ok=True)
