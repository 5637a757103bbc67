"""One design's OpenSees results on the check records: from the store, or computed and stored one by one."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import numpy as np

from fuseframe.assessment.assessment import Assessment
from fuseframe.engines.opensees.engine import OpenSeesEngine
from fuseframe.engines.response import Peaks, Response
from fuseframe.runtime.tasks import Pool
from fuseframe.store.run_store import RunStore

# From a label and a number of analyses, a context that gives what to call as each one ends.
Tracker = Callable[[str, int], AbstractContextManager[Callable[[], None]]]


class NotStoredError(Exception):
    """An OpenSees result is needed, and may not be computed."""


@dataclass(frozen=True)
class Responses:
    """The OpenSees results of one design. An analysis is numbered by its hazard level, then by its record."""

    on_check: Assessment
    store: RunStore
    pool: Pool | None  # with none, nothing is computed
    track: Tracker

    def whole(self, engine: str) -> Response:
        """An engine's results on every check record, at every hazard level."""
        return self.some(engine, range(len(self.on_check.response.peaks.outcome)))

    def stored(self, engine: str) -> dict[int, Response]:
        """The results that the store holds, by the numbers of their analyses."""
        found = dict[int, Response]()
        for places, data in self.store.responses(self.on_check.analysis.design.key, engine):
            found |= _split(_read(data), places)
        return found

    def some(self, engine: str, analyses: Sequence[int]) -> Response:
        """The results of these analyses. Those that are not stored are run, and stored as each one ends."""
        found = self.stored(engine)
        if missing := [place for place in analyses if place not in found]:
            found |= _split(self._analyse(engine, missing), missing)
        return Response.joined([found[place] for place in analyses])

    def _analyse(self, engine: str, analyses: list[int]) -> Response:
        if self.pool is None:
            raise NotStoredError
        analysis = self.on_check.analysis
        motions = self.on_check.record_set.at_every_level(analysis.system.problem)

        def keep(index: int, response: Response) -> None:
            self.store.add_response(analysis.design.key, engine, analyses[index], _written(response))
            advance()

        with self.track(engine, len(analyses)) as advance:
            chosen, factor = [motions[place] for place in analyses], analysis.system.problem.analysis.force_factor
            return OpenSeesEngine(engine, self.pool, keep).analyse(analysis.model, chosen, factor)


def _split(response: Response, places: Sequence[int] | None) -> dict[int, Response]:
    count = len(response.peaks.outcome)
    return {
        place: Response(
            response.peaks.rows(slice(row, row + 1)), response.periods, response.cpu_time / count, response.notes
        )
        for row, place in enumerate(places or range(count))
    }


def _written(response: Response) -> dict[str, Any]:
    peaks = {name: values.tolist() for name, values in response.peaks._asdict().items()}
    return {"peaks": peaks, "periods": response.periods.tolist(), "cpu_time": response.cpu_time}


def _read(data: dict[str, Any]) -> Response:
    columns = {name: np.array(values) for name, values in data["peaks"].items()}
    # Earlier releases stored none of these.
    for name, alike in (("travel", "spring_demand"), ("damage", "spring_demand"), ("acceleration", "drift")):
        columns.setdefault(name, np.zeros_like(columns[alike]))
    return Response(Peaks(**columns), np.array(data["periods"]), data["cpu_time"])
