"""How a batch of analyses is split among threads."""

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.fast.lanes import LANES

# Work is time steps times (modes + springs). This much takes several times as long as starting the threads does.
LEAST_WORK_PER_THREAD = 2_000_000


def thread_count(jobs: int, analyses: int, work: int) -> int:
    """How many threads a batch is worth, from 1 to `jobs`.

    An empty lane costs as much to step as a full one, so a thread is added only when those before it are full.
    """
    return max(1, min(jobs, -(-analyses // LANES), work // LEAST_WORK_PER_THREAD))


def split_batch(order: NDArray[np.int64], threads: int) -> list[NDArray[np.int64]]:
    """Each thread's analyses, from a batch in order of falling length. Each part keeps that order.

    The threads take turns to and fro (0, 1, 1, 0, ...). A record's hazard levels are neighbours in the order, so plain
    turns would give one thread all the strong motions, which yield most and cost most.
    """
    turn = np.arange(len(order)) % (2 * threads)
    thread = np.minimum(turn, 2 * threads - 1 - turn)
    return [order[thread == each] for each in range(threads)]
