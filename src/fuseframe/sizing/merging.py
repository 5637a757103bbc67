"""Keep a frame within the problem's limit on distinct sections."""

from fuseframe.sizing.sizer import Frame, Sizer

_ROUNDS = 8


def with_few_sections(sizer: Sizer, frame: Frame) -> Frame:
    limit = sizer.system.problem.search.distinct_sections
    for _ in range(_ROUNDS):
        if limit is None or frame.analysis.design.distinct_sections <= limit:
            break
        rungs = list(frame.rungs)
        # A fuse's own members can be relieved afterwards, so any stronger fuse is an option.
        options = [
            list(range(rung + 1, ladder.top + 1))
            if ladder.group.is_fuse
            else ladder.adequate(frame.analysis, rung + 1, ladder.top, least)
            for ladder, rung, least in zip(sizer.ladders, rungs, frame.least_inertia, strict=True)
        ]
        while sizer.design(rungs).distinct_sections > limit and (merged := _cheapest_merge(sizer, rungs, options)):
            rungs = merged
        frame = sizer.finished(frame, rungs)
    return frame


def _cheapest_merge(sizer: Sizer, rungs: list[int], options: list[list[int]]) -> list[int] | None:
    """Give up one section, moving each group that has it to a higher rung whose section is already in use."""
    ladders = sizer.ladders
    chosen = [ladder.sections[rung] for ladder, rung in zip(ladders, rungs, strict=True)]
    merges = []
    for dropped in dict.fromkeys(chosen):
        kept = set(chosen) - {dropped}
        merged = [
            next((o for o in ahead if o > rung and ladder.sections[o] in kept), -1) if section == dropped else rung
            for ladder, section, rung, ahead in zip(ladders, chosen, rungs, options, strict=True)
        ]
        if -1 not in merged:
            merges.append(merged)
    return min(merges, key=lambda m: sum(ladder.mass[r] for ladder, r in zip(ladders, m, strict=True)), default=None)
