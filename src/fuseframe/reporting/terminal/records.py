"""The page of `records`."""

from fuseframe.hazard.screening import some_of
from fuseframe.reporting.terminal.blocks import Page, line, table
from fuseframe.reporting.wording import count_of
from fuseframe.results.records import ChannelResult, RecordsResult


def records_page(result: RecordsResult) -> Page:
    # Names go in a column that may wrap, and the second table refers to them by number.
    numbered = [(str(number), each) for number, each in enumerate(result, 1)]
    rows = [(n, c.name, c.format, _units(c), c.station or "-", _direction(c)) for n, c in numbered]
    headers = ["", "name", "format", "units", "station", "component"]
    yield from table(f"Read {count_of(len(result), 'channel')}", headers, rows, left=(1, 2, 3, 4, 5))
    headers = ["", "dt, s", "samples", "PGA, g", "PGV, cm/s", "D5-95, s"]
    headers += [f"Sa({period:g} s), g" for period in result[0].periods_s]
    yield from table("Measures, with Sa at 5 % damping", headers, [(n, *_measures(c)) for n, c in numbered])
    yield ""
    if vertical := [each.name for each in result if each.vertical]:
        yield line(f"A design leaves out the vertical components: {some_of(vertical)}.")
    if deep := [each.name for each in result if each.borehole and not each.vertical]:
        yield line(f"A design leaves out the borehole channels: {some_of(deep)}.")
    yield from (line(f"Warning: {warning}", "yellow") for warning in result.warnings)


def _units(channel: ChannelResult) -> str:
    return channel.units if channel.scale == 1 else f"{channel.units} x {channel.scale:g}"


def _direction(channel: ChannelResult) -> str:
    marks = ["vertical"] * channel.vertical + ["borehole"] * channel.borehole
    return ", ".join(filter(None, [channel.component, *marks])) or "-"


def _measures(channel: ChannelResult) -> list[str]:
    sizes = [f"{channel.pga_g:#.3g}", f"{100 * channel.pgv_m_s:#.3g}", f"{channel.significant_duration_s:.1f}"]
    sizes += [f"{sa:#.3g}" for sa in channel.sa_g]
    return [f"{channel.dt_s:g}", f"{channel.samples:,}", *(size.rstrip(".") for size in sizes)]
