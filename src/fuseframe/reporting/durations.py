"""Words for times and rates."""


def describe_duration(seconds: float) -> str:
    """A duration in words, such as "45 s", "12 min" or "7 h 05 min"."""
    if seconds < 90:
        return f"{max(seconds, 0):.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"


def describe_pace(rate: float | None, time_left: float | None) -> str:
    """A rate and the time left, such as "12.5 a second, 20 min left". Either may be unknown."""
    parts = [f"{rate:.1f} a second" if rate >= 1 else f"{60 * rate:.1f} a minute"] if rate else []
    return ", ".join(parts + ([] if time_left is None else [f"{describe_duration(time_left)} left"]))
