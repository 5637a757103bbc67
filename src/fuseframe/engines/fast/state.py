"""The kernel's working arrays. Those made by `lane_rows` have a column for each lane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.fast import laws, spring_set
from fuseframe.engines.fast.lanes import LANES, aligned, lane_rows, whole_vectors
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.engines.response import MemberPeak
from fuseframe.units import Array

REVERSALS = 64  # the most that a rainflow count keeps open
# A window is LANES time steps, and a stretch is WINDOWS windows. So a window's steps fill one vector, and so do the
# ends of a stretch's windows.
WINDOWS = LANES - 1
STRETCH = WINDOWS * LANES
KNOTS, DEVIATIONS = WINDOWS, WINDOWS + 1  # the rows of a trace that follow its windows


class ModeState(NamedTuple):
    """The modal coordinates and their rates. Each array is (modes, LANES), but `rate` has one row."""

    rate: Array  # 2/dt
    flexibility: Array  # 1/K_eff
    change: Array  # of x in this step, with q held
    displacement: Array
    velocity: Array
    acceleration: Array
    spring_load: Array  # B'q


class SpringState(NamedTuple):
    """The springs' states and peaks. Each array is (springs, LANES), but for the last two."""

    inelastic: Array  # q
    increment: Array  # of q, in this step
    force: Array
    lowest: Array  # the range of force within which q stays constant
    highest: Array
    peak_demand: Array  # times the gauge
    peak_force: Array
    travel: Array  # the sum of |dq|
    moved: NDArray[np.bool_]  # (springs): whether any lane has an increment
    movers: NDArray[np.uint64]  # (springs): scratch space for a list of those


class FloorState(NamedTuple):
    """The floors' peaks so far. Each array is (storeys, LANES)."""

    peak_drift: NDArray[np.float32]
    peak_acceleration: Array


class Log(NamedTuple):
    """The coordinates x and q through one stretch. All arrays but the first two hold changes from `first`.

    Single precision is ample here, and twice as fast.
    """

    steps: NDArray[np.float32]  # (coordinates, 1 + LANES, LANES): this window's, from the state that it starts at
    first: NDArray[np.float32]  # (coordinates, LANES): at the start of the stretch
    lowest: NDArray[np.float32]
    highest: NDArray[np.float32]
    knots: NDArray[np.float32]  # (coordinates, 1 + WINDOWS, LANES)
    deviations: NDArray[np.float32]
    changes: NDArray[np.float32]  # (LANES, LANES): scratch space for one coordinate's window
    traces: NDArray[np.float32]  # (LANES, coordinates, WINDOWS + 2, LANES): by lane, with vectors through time


class MemberState(NamedTuple):
    """The tracked members' peaks so far, and scratch space for finding them."""

    peaks: NDArray[np.float32]  # (tracked, MemberPeak, LANES)
    first_forces: NDArray[np.float32]  # (tracked, 3, LANES): at the start of the stretch
    suspect: NDArray[np.int64]  # (tracked): a bit for each lane in which a peak may have risen
    moving: NDArray[np.uint64]  # (coordinates): scratch space for a list of those that move


class Factors(NamedTuple):
    """Scratch space for `elimination`."""

    upper: Array
    lower: Array
    swaps: NDArray[np.int64]
    vector: Array


class Sets(NamedTuple):
    """The fields of each lane's `SpringSet`. All but `work` and `factors` have a first axis of lanes."""

    tables: Array
    work: Array
    memory: Array
    influence: Array
    active: NDArray[np.uint64]
    size: NDArray[np.int64]
    factors: Factors


class Rainflow(NamedTuple):
    """The rainflow counts so far. Each array is (springs with a fatigue line, LANES), and the last has a third axis."""

    latest: Array  # d
    sense: Array  # the way that d is going: 1 or -1
    damage: Array
    depth: NDArray[np.int64]
    reversals: Array  # a stack of those not yet counted, whose ranges shrink towards the top


class Schedule(NamedTuple):
    """What each lane runs in the present stretch."""

    analysis: NDArray[np.int64]  # (LANES): which each runs, or -1
    first_step: NDArray[np.int64]  # (LANES): how many steps that had taken before
    length: NDArray[np.int64]  # (LANES): how many it takes now
    ground: Array  # (STRETCH, LANES)
    endings: NDArray[np.int64]  # (STRETCH): a bit for each lane whose record ends with that step
    yielded: NDArray[np.int64]  # (1): a bit for each lane that yielded in its latest step


class State(NamedTuple):
    """All the arrays that the kernel works in. Each thread needs its own."""

    modes: ModeState
    springs: SpringState
    floors: FloorState
    log: Log
    members: MemberState
    sets: Sets
    schedule: Schedule
    rainflow: Rainflow


def new_state(matrices: Matrices) -> State:
    """The working arrays for a frame, with every lane idle."""
    springs, modes = matrices.coupling.shape
    coordinates, members, storeys = modes + springs, len(matrices.members), len(matrices.drift)
    return State(
        ModeState._make(lane_rows(rows) for rows in (1, *[modes] * 6)),
        new_springs(springs),
        FloorState(lane_rows(storeys, dtype=np.float32), lane_rows(storeys)),
        _new_log(coordinates),
        MemberState(
            lane_rows(members, len(MemberPeak), dtype=np.float32),
            lane_rows(members, 3, dtype=np.float32),
            np.zeros(members, np.int64),
            np.zeros(coordinates, np.uint64),
        ),
        new_sets(springs),
        _new_schedule(),
        new_rainflow(len(matrices.fatigue)),
    )


def new_springs(springs: int) -> SpringState:
    return SpringState._make([*lane_rows(8, springs), np.zeros(springs, bool), np.zeros(springs, np.uint64)])


def new_sets(springs: int, lanes: int = LANES) -> Sets:
    width = whole_vectors(springs)
    return Sets(
        aligned((lanes, spring_set.TABLE_ROWS, width)),
        aligned((spring_set.WORK_ROWS, width)),
        np.zeros((lanes, springs, laws.MEMORY)),
        aligned((lanes, springs, width)),
        np.zeros((lanes, springs), np.uint64),
        np.zeros((lanes, 1), np.int64),
        Factors(
            aligned((springs, width)), np.zeros((springs, springs)), np.zeros(springs, np.int64), np.zeros(springs)
        ),
    )


def _new_log(count: int) -> Log:
    shapes = (count, 1 + LANES), *[(count,)] * 3, *[(count, 1 + WINDOWS)] * 2, (LANES,), (LANES, count, WINDOWS + 2)
    return Log._make(lane_rows(*shape, dtype=np.float32) for shape in shapes)


def _new_schedule() -> Schedule:
    analysis, (first_step, length) = np.full(LANES, -1, dtype=np.int64), np.zeros((2, LANES), np.int64)
    return Schedule(
        analysis, first_step, length, lane_rows(STRETCH), np.zeros(STRETCH, np.int64), np.zeros(1, np.int64)
    )


def new_rainflow(springs: int, reversals: int = REVERSALS) -> Rainflow:
    rows = (lane_rows(springs, dtype=dtype) for dtype in (float, float, float, np.int64))
    return Rainflow._make([*rows, np.zeros((springs, LANES, reversals))])
