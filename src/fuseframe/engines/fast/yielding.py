"""One lane's nonlinear step: solve f = f_trial - G*dq together with the laws, by Newton on the springs that yield."""

from numba import njit

from fuseframe.engines.fast.lanes import compiled, inlined
from fuseframe.engines.fast.laws import STIFFNESS, YIELD_FORCE, commit, respond
from fuseframe.engines.fast.state import SpringState, YieldingSet
from fuseframe.units import Array

_TOLERANCE = 1e-10  # of the yield force
_FULL_STEPS = 8  # after these, half steps break any cycle between the branches of a law
_MOST_ITERATIONS = 80


@njit(**compiled)
def solve_springs(laws: Array, stiffness: Array, springs: SpringState, work: YieldingSet, lane: int) -> bool:
    """On success, commit the laws, and leave the lane's forces and increments of q in `springs`.

    `stiffness` is G transposed: a row for each spring that moves.
    """
    count = 0
    for spring in range(len(laws)):
        work.is_yielding[spring] = False
    for iteration in range(_MOST_ITERATIONS):
        count = _gather(stiffness, springs, work, lane, count)
        if _balanced(laws, springs, work, lane, count):
            _accept(laws, springs, work, lane, count)
            return True
        _newton_step(laws, stiffness, work, count, 1.0 if iteration < _FULL_STEPS else 0.5)
    return False


@njit(**inlined)
def _gather(stiffness: Array, springs: SpringState, work: YieldingSet, lane: int, count: int) -> int:
    """Update every force, and add to the set each spring that has left its elastic range."""
    grown = count
    for spring in range(len(work.force)):
        force = springs.force[spring, lane]
        for place in range(count):
            force -= stiffness[work.springs[place], spring] * work.increment[place]
        work.force[spring] = force
        elastic = springs.lowest[spring, lane] <= force <= springs.highest[spring, lane]
        if not elastic and not work.is_yielding[spring]:
            work.is_yielding[spring] = True
            work.springs[grown] = spring
            work.increment[grown] = 0.0
            grown += 1
    return grown


@njit(**inlined)
def _deformation(laws: Array, springs: SpringState, work: YieldingSet, lane: int, place: int) -> float:
    spring = work.springs[place]
    return float(work.force[spring] / laws[spring, STIFFNESS] + springs.inelastic[spring, lane] + work.increment[place])


@njit(**inlined)
def _balanced(laws: Array, springs: SpringState, work: YieldingSet, lane: int, count: int) -> bool:
    balanced = True
    for place in range(count):
        spring = work.springs[place]
        deformation = _deformation(laws, springs, work, lane, place)
        force, work.tangent[place] = respond(laws[spring], springs.memory[lane, spring], deformation)
        work.residual[place] = work.force[spring] - force
        if not abs(work.residual[place]) <= _TOLERANCE * laws[spring, YIELD_FORCE]:
            balanced = False
    return balanced


@njit(**inlined)
def _newton_step(laws: Array, stiffness: Array, work: YieldingSet, count: int, share: float) -> None:
    """The Jacobian is (1 - kt/k)*G + kt*I."""
    for row in range(count):
        spring = work.springs[row]
        softening = 1 - work.tangent[row] / laws[spring, STIFFNESS]
        for column in range(count):
            work.jacobian[row, column] = softening * stiffness[work.springs[column], spring]
        work.jacobian[row, row] += work.tangent[row]
    _solve_in_place(work.jacobian, work.residual, count)
    for row in range(count):
        work.increment[row] += share * work.residual[row]


@njit(**inlined)
def _solve_in_place(matrix: Array, vector: Array, size: int) -> None:
    """Gaussian elimination. No pivoting: for laws that harden, the rows are those of a definite matrix, scaled."""
    for pivot in range(size):
        for row in range(pivot + 1, size):
            factor = matrix[row, pivot] / matrix[pivot, pivot]
            for column in range(pivot + 1, size):
                matrix[row, column] -= factor * matrix[pivot, column]
            vector[row] -= factor * vector[pivot]
    for row in range(size - 1, -1, -1):
        for column in range(row + 1, size):
            vector[row] -= matrix[row, column] * vector[column]
        vector[row] /= matrix[row, row]


@njit(**inlined)
def _accept(laws: Array, springs: SpringState, work: YieldingSet, lane: int, count: int) -> None:
    for spring in range(len(laws)):
        springs.force[spring, lane] = work.force[spring]
    for place in range(count):
        spring = work.springs[place]
        deformation = _deformation(laws, springs, work, lane, place)
        lowest, highest = commit(laws[spring], springs.memory[lane, spring], deformation, work.force[spring])
        springs.lowest[spring, lane], springs.highest[spring, lane] = lowest, highest
        springs.increment[spring, lane] = work.increment[place]
        springs.moved[spring] = True
        inelastic = springs.inelastic[spring, lane] + work.increment[place]
        springs.inelastic[spring, lane] = inelastic
        springs.peak_inelastic[spring, lane] = max(springs.peak_inelastic[spring, lane], abs(inelastic))
