"""The kernel's working arrays. Those made by `lane_rows` have a column for each lane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.fast import laws
from fuseframe.engines.fast.lanes import LANES, lane_rows
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.units import Array

REVERSALS = 64  # the most that a rainflow count keeps open
# Steps are taken a stretch at a time. A window's steps fill one vector, and so do the ends of a stretch's windows.
WINDOWS = LANES - 1
STRETCH = WINDOWS * LANES


class ModeState(NamedTuple):
    """(modes, LANES), but for the first, which has one row."""

    rate: Array  # 2/dt
    flexibility: Array  # 1/K_eff
    change: Array  # of x in this step, with q held
    displacement: Array
    velocity: Array
    acceleration: Array
    spring_load: Array  # B'q


class SpringState(NamedTuple):
    """(springs, LANES), but for the last three."""

    inelastic: Array  # q
    increment: Array  # of q, in this step
    force: Array
    lowest: Array  # the range of force within which q stays constant
    highest: Array
    peak_demand: Array  # times the gauge
    peak_force: Array
    travel: Array  # the sum of |dq|
    memory: Array  # (LANES, springs, MEMORY)
    moved: NDArray[np.bool_]  # (springs): whether any lane has an increment
    movers: NDArray[np.uint64]  # (springs): scratch space for a list of those


class FloorState(NamedTuple):
    """(storeys, LANES)."""

    peak_drift: NDArray[np.float32]
    peak_acceleration: Array


class Log(NamedTuple):
    """The coordinates through one stretch. Single precision is ample here, and twice as fast."""

    steps: NDArray[np.float32]  # ((1 + STRETCH) * coordinates, LANES), from the state that the stretch starts at
    bows: NDArray[np.float32]  # (WINDOWS * coordinates, LANES): how far each strays from a straight line
    reach: NDArray[np.float32]  # (coordinates, LANES): and how far from its first value
    first_forces: NDArray[np.float32]  # (tracked * 3, LANES)
    open_lanes: NDArray[np.int64]  # (tracked): a bit for each lane in which a peak may have risen


class Trace(NamedTuple):
    """One lane of the log, turned so that its vectors run through time. Each is a change from the first value."""

    coordinates: NDArray[np.uint64]  # those that move
    knots: NDArray[np.float32]  # (moving, LANES): at the ends of the windows
    bows: NDArray[np.float32]  # (moving, LANES): by window
    window: NDArray[np.float32]  # (moving, LANES): at the steps of one window
    suspects: NDArray[np.uint64]  # (WINDOWS, tracked): the members whose peaks may rise in each window
    suspect_counts: NDArray[np.int64]  # (WINDOWS)


class YieldingSet(NamedTuple):
    """Each lane's set of springs whose q is moving, kept from step to step. The last three are shared scratch space."""

    size: NDArray[np.int64]  # (LANES)
    orientation: NDArray[np.int64]  # (LANES): the sign of the determinant, or 0 if `factors` is out of date
    members: NDArray[np.int64]  # (LANES, places): the spring at each place in the set
    swaps: NDArray[np.int64]  # (LANES, places)
    is_member: NDArray[np.bool_]  # (LANES, springs)
    pieces: Array  # (LANES, springs, 8): the piece of its law that each member is taken to be on
    factors: Array  # (LANES, places, places rounded up to whole vectors): see `elimination`
    blocks: Array  # (LANES, vectors, LANES): the same memory
    lower: Array  # (LANES, places, places)
    force: Array  # (springs)
    increment: Array  # (places)
    deformation: Array  # (places)


class Rainflow(NamedTuple):
    """(springs with a fatigue line, LANES), but for the last, which has a third axis."""

    latest: Array  # d
    sense: Array  # the way that d is going: 1 or -1
    damage: Array
    depth: NDArray[np.int64]
    reversals: Array  # a stack of those not yet counted, whose ranges shrink towards the top


class Schedule(NamedTuple):
    """One stretch, in all lanes."""

    analysis: NDArray[np.int64]  # (LANES): which each runs, or -1
    first_step: NDArray[np.int64]  # (LANES): how many steps that had taken before
    length: NDArray[np.int64]  # (LANES): how many it takes now
    ground: Array  # (STRETCH, LANES)
    endings: NDArray[np.int64]  # (STRETCH): a bit for each lane whose record ends with that step
    yielded: NDArray[np.int64]  # (1): a bit for each lane that yielded in its latest step


class State(NamedTuple):
    modes: ModeState
    springs: SpringState
    floors: FloorState
    log: Log
    trace: Trace
    yielding: YieldingSet
    schedule: Schedule
    rainflow: Rainflow


def new_state(matrices: Matrices) -> State:
    springs, modes = matrices.coupling.shape
    coordinates, members, storeys = modes + springs, len(matrices.members), len(matrices.drift)
    log_rows = ((1 + STRETCH) * coordinates, WINDOWS * coordinates, coordinates, 3 * members)
    vectors = -(-springs // LANES)
    blocks = lane_rows(LANES * springs * vectors).reshape(LANES, springs * vectors, LANES)
    return State(
        ModeState._make(lane_rows(rows) for rows in (1, *[modes] * 6)),
        SpringState._make(
            [
                *(lane_rows(springs) for _ in range(8)),
                np.zeros((LANES, springs, laws.MEMORY)),
                np.zeros(springs, bool),
                np.zeros(springs, np.uint64),
            ]
        ),
        FloorState(lane_rows(storeys, np.float32), lane_rows(storeys)),
        Log._make([*(lane_rows(rows, np.float32) for rows in log_rows), np.zeros(members, np.int64)]),
        Trace._make(
            [
                np.zeros(coordinates, np.uint64),
                *(lane_rows(coordinates, np.float32) for _ in range(3)),
                np.zeros((WINDOWS, members), np.uint64),
                np.zeros(WINDOWS, np.int64),
            ]
        ),
        YieldingSet._make(
            [
                *np.zeros((2, LANES), np.int64),
                *np.zeros((2, LANES, springs), np.int64),
                np.zeros((LANES, springs), bool),
                np.zeros((LANES, springs, 8)),
                blocks.reshape(LANES, springs, vectors * LANES),
                blocks,
                np.zeros((LANES, springs, springs)),
                *np.zeros((3, springs)),
            ]
        ),
        Schedule._make(
            [
                np.full(LANES, -1, dtype=np.int64),
                *np.zeros((2, LANES), dtype=np.int64),
                lane_rows(STRETCH),
                np.zeros(STRETCH, np.int64),
                np.zeros(1, np.int64),
            ]
        ),
        new_rainflow(len(matrices.fatigue)),
    )


def new_rainflow(springs: int, reversals: int = REVERSALS) -> Rainflow:
    rows = (lane_rows(springs, dtype) for dtype in (float, float, float, np.int64))
    return Rainflow._make([*rows, np.zeros((springs, LANES, reversals))])
