"""Spring laws inside the kernel.

A law is a row of parameters, which starts as `pieces` lists, and a row of memory for each lane, which starts as zeros.
To add one, write its `encode`, `piece_at` and `commit` in a module, and give it a branch in each of these.
"""

from numba import njit

from fuseframe.engines.fast import bilinear, flag, multilinear, pinched
from fuseframe.engines.fast.lanes import compiled, inlined
from fuseframe.engines.fast.pieces import KIND, YIELD_DEFORMATION, Piece
from fuseframe.model.laws import Bilinear, Flag, Law, Multilinear, Pinched
from fuseframe.units import Array

PARAMETERS, MEMORY = 21, 5  # the most that any law needs
RELATIVE_MARGIN = 1e-13

_BILINEAR, _SLACK, _MULTILINEAR, _FLAG, _PINCHED = 1.0, 2.0, 3.0, 4.0, 5.0


def encode(law: Law) -> tuple[float, ...]:
    """A law's row of PARAMETERS numbers for the kernel. The first says which kind of law it is."""
    if isinstance(law, Multilinear):
        row = (_MULTILINEAR, *multilinear.encode(law))
    elif isinstance(law, Flag):
        row = (_FLAG, *flag.encode(law))
    elif isinstance(law, Pinched):
        row = (_PINCHED, *pinched.encode(law))
    else:
        row = (_BILINEAR if isinstance(law, Bilinear) else _SLACK, *bilinear.encode(law))
    return row + (0.0,) * (PARAMETERS - len(row))


@njit(**inlined)
def piece_at(law: Array, memory: Array, deformation: float) -> Piece:
    """The straight piece of the law that holds a deformation, reached directly from the last committed state."""
    if law[KIND] <= _SLACK:
        return bilinear.piece_at(law, memory, deformation, law[KIND] == _SLACK)
    return _other_piece_at(law, memory, deformation)


@njit(**inlined)
def commit(law: Array, memory: Array, deformation: float, inelastic: float) -> tuple[float, float]:
    """Remember a converged state. Returns a range of force within which q and the memory will now stay constant."""
    if law[KIND] <= _SLACK:
        return bilinear.commit(law, memory, deformation, inelastic, law[KIND] == _SLACK)
    return _other_commit(law, memory, deformation, inelastic)


@njit(**inlined)
def margin(law: Array, deformation: float) -> float:
    """The tolerance within which deformations count as equal. It is far above round-off, however stiff the spring."""
    return float(1e-10 * law[YIELD_DEFORMATION] + RELATIVE_MARGIN * abs(deformation))


# These two are calls, so that the solver's loops stay short for the commonest laws.
@njit(**compiled)
def _other_piece_at(law: Array, memory: Array, deformation: float) -> Piece:
    if law[KIND] == _MULTILINEAR:
        return multilinear.piece_at(law, memory, deformation)
    if law[KIND] == _FLAG:
        return flag.piece_at(law, memory, deformation)
    return pinched.piece_at(law, memory, deformation)


@njit(**compiled)
def _other_commit(law: Array, memory: Array, deformation: float, inelastic: float) -> tuple[float, float]:
    if law[KIND] == _MULTILINEAR:
        return multilinear.commit(law, memory, deformation, inelastic)
    if law[KIND] == _FLAG:
        return flag.commit(law, memory, deformation, inelastic)
    return pinched.commit(law, memory, deformation, inelastic)
