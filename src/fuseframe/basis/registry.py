"""The design basis for a problem's site.code, and the seismic factors that the bases give a kind of system."""

from collections.abc import Mapping

from fuseframe.basis.american.basis import AmericanBasis
from fuseframe.basis.base import DesignBasis, SystemKind
from fuseframe.basis.european.basis import EuropeanBasis
from fuseframe.basis.indian import IndianBasis
from fuseframe.codes.terms import SystemCoefficients
from fuseframe.problem.problem import Problem

_KNOWN: tuple[type[DesignBasis], ...] = (AmericanBasis, EuropeanBasis, IndianBasis)
BASES = {basis.code: basis for basis in _KNOWN}


def basis_for(problem: Problem, coefficients: Mapping[str, SystemCoefficients]) -> DesignBasis:
    """The basis of the problem's code, for a system with these factors by code. A code with none is refused."""
    code = problem.site.code
    if code not in coefficients:
        raise problem.error(
            f'site.code = "{code}" has no factors here for this system. Use one of: {", ".join(coefficients)}.'
        )
    return BASES[code](problem, coefficients[code])


def listed_coefficients(kind: SystemKind) -> dict[str, SystemCoefficients]:
    """The factors of a kind of system, by the code of each basis that covers it."""
    return {code: basis.systems[kind] for code, basis in BASES.items() if kind in basis.systems}


def behaviour_factors(
    high: float, medium: float | None = None, period_coefficient: float = 0.05, *, modal: bool = True
) -> dict[str, SystemCoefficients]:
    """The factors of a system that no code lists, from its source's q in DCH and in DCM, and its Ct."""
    factors = SystemCoefficients(high, high, period_coefficient, 0.75, {}, medium_ductility=medium, needs_modal=modal)
    return {code: factors for code, basis in BASES.items() if issubclass(basis, EuropeanBasis)}
