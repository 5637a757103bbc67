"""`fuseframe new`."""

import os
import tomllib
from pathlib import Path
from typing import overload

from fuseframe.errors import InputError, suggestion
from fuseframe.parsing.text import read_text, write_text
from fuseframe.results.new import Example, NewResult
from fuseframe.systems.registry import added_systems, known_systems, load_system


def _bundled() -> Path:
    """The folder of the example problems: inside the package in a wheel, and at the top of a checkout."""
    package = Path(__file__).parents[1]
    return package / "problems" if (package / "problems").is_dir() else package.parents[1] / "problems"


def _problem_files() -> dict[str, Path]:
    folders = [*(load_system(point).examples for point in added_systems().values()), _bundled()]
    return {path.stem: path for folder in folders if folder for path in folder.glob("*.toml")}


def _examples() -> tuple[Example, ...]:
    documents = {name: tomllib.loads(read_text(path)) for name, path in _problem_files().items()}
    examples = [Example(name, document["frame"]["system"], document["name"]) for name, document in documents.items()]
    # A system's main example bears its name.
    places = {name: place for place, name in enumerate(known_systems())}
    return tuple(sorted(examples, key=lambda e: (places.get(e.system, -1), e.name != e.system, len(e.name), e.name)))


@overload
def new(example: None = None) -> tuple[Example, ...]: ...
@overload
def new(example: str, directory: str | os.PathLike[str] = ".") -> NewResult: ...
def new(example: str | None = None, directory: str | os.PathLike[str] = ".") -> tuple[Example, ...] | NewResult:
    """Write an example problem, and any published design that goes with it. With no name, list the examples.

    Args:
        example: The example's name, in any letter case, or None for the list.
        directory: The folder to write into, which is made if need be. A design goes in its "designs" folder.

    Returns:
        The files written, or with no name all the examples.

    Raises:
        InputError: If there is no such example, or one of its files exists with other content.
    """
    examples = _examples()
    if example is None:
        return examples
    names = [each.name for each in examples]
    if example.lower() not in names:
        raise InputError(f'There is no example "{example}". {suggestion(example, names)}')
    name, folder = f"{example.lower()}.toml", _problem_files()[example.lower()].parent
    texts = {
        Path(directory, part): read_text(folder / part)
        for part in (name, f"designs/{name}")
        if (folder / part).exists()
    }
    for path, text in texts.items():
        if path.exists() and read_text(path) != text:
            raise InputError(f"{path}: exists with other content, so nothing was written. Give another folder.")
    for path, text in texts.items():
        write_text(path, text)
    tables = tomllib.loads(texts[Path(directory, name)])
    command = "study" if "study" in tables else "choose" if "choices" in tables else "optimize"
    return NewResult(Path(directory, name), tuple(texts), command)
