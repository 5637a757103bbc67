"""A design, and its file."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import create_model

from fuseframe.errors import InputError, suggestion
from fuseframe.problem.fields import Table, per_storey
from fuseframe.problem.validation import FORMAT, read_toml, validate
from fuseframe.sections.catalogue import catalogue, find_section
from fuseframe.sections.shapes import Section


@dataclass(frozen=True, eq=False)
class Design:
    """For each role, such as "beams", a section for each storey from the bottom up."""

    sections: Mapping[str, tuple[Section, ...]]

    def names(self) -> dict[str, list[str]]:
        return {role: [section.name for section in sections] for role, sections in self.sections.items()}

    @property
    def key(self) -> str:
        """Equal for equal designs, and read back by `from_key`."""
        return json.dumps(self.names(), separators=(",", ":"))

    @classmethod
    def from_key(cls, key: str) -> "Design":
        return cls.from_names(json.loads(key))

    @classmethod
    def from_names(cls, sections: Mapping[str, Sequence[str]]) -> "Design":
        return cls({role: tuple(map(_section, names)) for role, names in sections.items()})

    @property
    def distinct_sections(self) -> int:
        return len({section.name for sections in self.sections.values() for section in sections})


def _section(name: Any) -> Section:
    section = find_section(name) if isinstance(name, str) else None
    if section is None:
        same_family = [known for known in catalogue() if known.partition("X")[0] == str(name).upper().partition("X")[0]]
        offer = suggestion(str(name), same_family or catalogue())
        cure = offer if offer.endswith("?") else 'Use an AISC name such as "W14X68" or "HSS8X8X1/2".'
        raise ValueError(f"is not in the catalogue. {cure}")
    return section


def load_design(path: Path, roles: Sequence[str], storeys: int) -> Design:
    document = read_toml(path)
    if "building" in document:
        raise InputError(f"{path}: is a problem file. Give a design file here, as `fuseframe design --out` writes.")
    return validate_design(document, path, roles, storeys)


def validate_design(document: Mapping[str, Any], path: Path, roles: Sequence[str], storeys: int) -> Design:
    fields: dict[str, Any] = {role: (Annotated[tuple[Any, ...], per_storey(_section)], ...) for role in roles}
    sections = create_model("Sections", __base__=Table, **fields)
    tables = validate(create_model("DesignFile", __base__=Table, sections=(sections, ...)), document, path, storeys)
    return Design(dict(dict(tables)["sections"]))


def design_text(sections: Mapping[str, Sequence[str]], remarks: Sequence[str]) -> str:
    comments = [f"# {''.join(c if c.isprintable() else ' ' for c in remark)}" for remark in remarks]
    rows = [f"{role} = {json.dumps(list(names))}" for role, names in sections.items()]
    return "\n".join([*comments, f"format = {FORMAT}", "", "[sections]   # from the bottom storey up", *rows, ""])
