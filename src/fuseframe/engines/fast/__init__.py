"""The fast engine: a condensed modal solver, compiled by numba.

Start at `engine`, its Python side. `matrices` states the equations of motion, `state` the shapes of the working arrays,
and `kernel` the time loop. A lane is one of the analyses that advance together in a SIMD vector.
"""
