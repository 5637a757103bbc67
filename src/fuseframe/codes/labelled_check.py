"""A check as the first release had it, whose member is a label. This is the only place that parses one.

It serves extensions, as `fuseframe.extension.Check`, and the results that the release's runs stored.
"""

import re
from dataclasses import dataclass, field

from fuseframe.codes.check import STOREY, Check, Part, role_of

_LABEL = re.compile(r"(.+) ([1-9][0-9]*)")


class _AnyCheck(type):
    """In the release, every check of a result was an instance of `extension.Check`."""

    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, Check) if cls is LabelledCheck else super().__instancecheck__(instance)


@dataclass(frozen=True, slots=True, init=False)
class LabelledCheck(Check, metaclass=_AnyCheck):
    """One demand held against one capacity.

    Args:
        member: The `Part` that is checked, or "frame". A label such as "beam 2" is read as a role and a storey.
        rule: What is required, in words.
        clause: Where that is required, or "assumed".
        demand: In SI units.
        capacity: In the same unit.
        kind: What the two measure, such as "force", "moment", "size" or "ratio".
    """

    role: str = field(init=False)
    storey: int | None = field(init=False)
    member: str = field(kw_only=True)

    def __init__(
        self, member: Part | str, rule: str, clause: str, demand: float, capacity: float, kind: str = "ratio"
    ) -> None:
        role, storey = _place_of(member)
        Check.__init__(self, role, storey, rule, clause, demand, capacity, kind)
        object.__setattr__(self, "member", member.name if isinstance(member, Part) else member)


def rule_of(label: str) -> str:
    """The rule in a stored label such as "shear, beam 2"."""
    return label.rpartition(", ")[0]


def _place_of(member: Part | str) -> tuple[str, int | None]:
    if isinstance(member, Part):
        return member.role, member.storey + 1
    if (label := _LABEL.fullmatch(member)) is None:
        return member, None
    return STOREY if label[1] == STOREY else role_of(label[1]), int(label[2])
