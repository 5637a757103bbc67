"""Write problems and designs as TOML."""

from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit

from fuseframe.parsing.text import one_line
from fuseframe.problem.validation import FORMAT


def problem_text(tables: Mapping[str, Any]) -> str:
    """A problem file, from its tables as `parse_toml` gives them."""
    return tomlkit.dumps({"format": FORMAT, **tables})


def design_text(sections: Mapping[str, Sequence[str]], frame: Mapping[str, Any], remarks: Sequence[str]) -> str:
    """A design file, under a line of comment for each remark."""
    document = tomlkit.document()
    for remark in remarks:
        document.add(tomlkit.comment(one_line(remark)))
    document["format"] = FORMAT
    names = {role: list(by_storey) for role, by_storey in sections.items()}
    document["sections"] = tomlkit.item(names).comment("from the bottom storey up")
    if frame:
        document["frame"] = tomlkit.item(dict(frame)).comment("in place of the problem's values")
    return tomlkit.dumps(document)
