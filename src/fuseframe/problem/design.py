"""A design, and its file."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from pydantic import create_model

from fuseframe.errors import InputError, suggestion
from fuseframe.problem.catalogue import Catalogue
from fuseframe.problem.fields import Table, per_storey
from fuseframe.problem.validation import read_toml, validate
from fuseframe.sections.catalogue import catalogue
from fuseframe.sections.devices import looks_like_a_device
from fuseframe.sections.shapes import Section

_OURS = Catalogue()  # with none of the user's own


@dataclass(frozen=True, eq=False)
class Design:
    """A choice of sections for a frame.

    Attributes:
        sections: For each role, such as "beams", a section for each storey from the bottom up.
        frame: The keys of [frame] that it sets in place of the problem's, as they were written.
    """

    sections: Mapping[str, tuple[Section, ...]]
    frame: Mapping[str, Any] = field(default_factory=dict)

    def at(self, storey: int) -> dict[str, Section]:
        """The sections of one storey, by role. Storeys count from 0."""
        return {role: sections[storey] for role, sections in self.sections.items()}

    def names(self) -> dict[str, list[str]]:
        """The sections' names, by role."""
        return {role: [section.name for section in sections] for role, sections in self.sections.items()}

    @property
    def key(self) -> str:
        """The design as compact JSON, which is equal for equal designs. `from_key` reads it back."""
        return json.dumps(self.names() | ({"frame": dict(self.frame)} if self.frame else {}), separators=(",", ":"))

    @classmethod
    def from_key(cls, key: str, own: Catalogue = _OURS) -> "Design":
        sections = json.loads(key)
        frame = sections.pop("frame", {})
        return cls.from_names(sections, frame, own)

    @classmethod
    def from_names(
        cls, sections: Mapping[str, Sequence[str]], frame: Mapping[str, Any], own: Catalogue = _OURS
    ) -> "Design":
        return cls(
            {role: tuple(_section(own, name) for name in names) for role, names in sections.items()}, dict(frame)
        )

    @property
    def distinct_sections(self) -> int:
        return len({section.name for sections in self.sections.values() for section in sections})


def _section(own: Catalogue, name: Any) -> Section:
    section = own.find(name) if isinstance(name, str) else None
    if section is None:
        if looks_like_a_device(str(name)):
            raise ValueError('is not a device\'s name. Write a count, a kind and sizes over zero, as in "18TR250".')
        same_family = [known for known in catalogue() if known.partition("X")[0] == str(name).upper().partition("X")[0]]
        offer = suggestion(str(name), same_family or [*own.own, *catalogue()])
        cure = offer if offer.endswith("?") else 'Use a name such as "W14X68", "HEB200" or "2UPN200".'
        raise ValueError(f"is not in the catalogue. {cure}")
    return section


def load_design(path: Path, roles: Sequence[str], storeys: int, own: Catalogue = _OURS) -> Design:
    """The design in a file, for a frame with these roles. `own` holds the user's own sections."""
    document = read_toml(path)
    if "building" in document:
        raise InputError(f"{path}: is a problem file. Give a design file here, as `fuseframe design --out` writes.")
    return validate_design(document, path, roles, storeys, own)


def validate_design(
    document: Mapping[str, Any], path: Path, roles: Sequence[str], storeys: int, own: Catalogue = _OURS
) -> Design:
    """The design in a design file's tables. Messages name `path`."""
    _refuse_another_building(document.get("sections"), path, roles, storeys)
    fields: dict[str, Any] = {
        role: (Annotated[tuple[Any, ...], per_storey(partial(_section, own))], ...) for role in roles
    }
    sections = create_model("Sections", __base__=Table, **fields)
    schema = create_model("DesignFile", __base__=Table, sections=(sections, ...), frame=(dict[str, Any], {}))
    tables = dict(validate(schema, document, path, storeys))
    return Design(dict(tables["sections"]), tables["frame"])


def _refuse_another_building(sections: Any, path: Path, roles: Sequence[str], storeys: int) -> None:
    if not isinstance(sections, dict):
        return
    cure = "Give it its own problem, or size this one with `fuseframe design --out`."
    lengths = [len(value) for value in sections.values() if isinstance(value, list)]
    if len(lengths) > 1 and len(set(lengths)) == 1 and lengths[0] != storeys:
        raise InputError(
            f"{path}: sections is for another building: it has {lengths[0]} storeys, not {storeys}. {cure}"
        )
    if (foreign := sections.keys() - set(roles)) and not any(
        get_close_matches(role, roles, cutoff=0.8) for role in foreign
    ):
        raise InputError(
            f"{path}: sections is for another system: it has {', '.join(sections)}, not {', '.join(roles)}. {cure}"
        )
