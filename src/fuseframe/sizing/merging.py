"""Keep a frame within the problem's limit on distinct sections."""

from fuseframe.sizing.sizer import Frame, Sizer

_ROUNDS = 8


def with_few_sections(sizer: Sizer, frame: Frame) -> Frame:
    """The frame with groups moved to shared sections, until it is within `search.distinct_sections`."""
    limit = sizer.system.problem.search.distinct_sections
    for _ in range(_ROUNDS):
        if limit is None or frame.analysis.design.distinct_sections <= limit:
            break
        indices = list(frame.indices)
        # A fuse's own members can be relieved afterwards, so any stronger fuse is an option.
        options = [
            list(range(index + 1, section_list.last + 1))
            if section_list.group.is_fuse
            else section_list.adequate(frame.analysis, index + 1, section_list.last, least)
            for section_list, index, least in zip(sizer.section_lists, indices, frame.least_inertia, strict=True)
        ]
        while sizer.design(indices).distinct_sections > limit and (merged := _cheapest_merge(sizer, indices, options)):
            indices = merged
        frame = sizer.finished(frame, indices)
    return frame


def _cheapest_merge(sizer: Sizer, indices: list[int], options: list[list[int]]) -> list[int] | None:
    """Give up one section, moving each group that has it to a larger one that is already in use."""
    section_lists = sizer.section_lists
    chosen = [section_list.sections[index] for section_list, index in zip(section_lists, indices, strict=True)]
    merges = []
    for dropped in dict.fromkeys(chosen):
        kept = set(chosen) - {dropped}
        merged = [
            next((o for o in ahead if o > index and section_list.sections[o] in kept), -1)
            if section == dropped
            else index
            for section_list, section, index, ahead in zip(section_lists, chosen, indices, options, strict=True)
        ]
        if -1 not in merged:
            merges.append(merged)
    return min(
        merges,
        key=lambda m: sum(section_list.mass[r] for section_list, r in zip(section_lists, m, strict=True)),
        default=None,
    )
