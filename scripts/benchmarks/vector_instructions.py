"""Compile the kernel afresh, and count its arithmetic instructions on this processor and on 64-bit ARM.

    python -m scripts.benchmarks.vector_instructions

The ARM code is compiled from the same LLVM IR, and is not run. Exits with 1 if a function that has lane loops has
no vector multiplications, or if the elastic step has any scalar ones. It takes about two minutes.
"""

import platform
import re
import sys
from collections.abc import Iterator

import numpy as np
from llvmlite import binding as llvm
from numba.core.dispatcher import Dispatcher

from fuseframe.engines.fast import influence, kernel, member_log, member_peaks, stepping, tracking
from fuseframe.engines.fast.engine import analyse
from fuseframe.engines.oscillator import oscillator
from fuseframe.hazard.record import Motion
from fuseframe.model.laws import Bilinear

ALL_VECTOR = (
    *(kernel._step, stepping.advance_modes, stepping.trial_forces, stepping.apply_increments),
    *(tracking.track_drifts, tracking.track_accelerations, influence.find_shift, influence.find_solution),
)
MIXED = (kernel._yield, member_log.close_window, member_peaks.track_members, member_peaks._track_lane)
# Multiplications, fused or not: on vectors, and on scalars.
PATTERNS = {
    "x86": (r"\bv?(mul|fn?m(add|sub)\d+)p[sd]\b", r"\bv?(mul|fn?m(add|sub)\d+)s[sd]\b"),
    "ARM": (r"\bfm(ul|la|ls)(\s+v\d+)?\.(2d|4s)\b", r"\bfn?m(ul|add|sub)\s+[ds]\d"),
}


def compile_kernel() -> None:
    """Code from the disk cache cannot be inspected."""
    analyse(oscillator(Bilinear(1.0, 1.0, 0.0)), [Motion(0.01, np.zeros(1))])
    kernel._run.compile(kernel.run_queue.signatures[0])


def arm_assembly(source: str) -> str:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple("aarch64-unknown-linux-gnu").create_target_machine(cpu="generic", opt=3)
    module = llvm.parse_assembly(source)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    return machine.emit_assembly(module)


def listings(function: Dispatcher) -> Iterator[tuple[str, str]]:
    """Of the function itself and what is inlined in it, for each processor."""
    signature = function.signatures[0]
    name = function.overloads[signature].fndesc.mangled_name
    own = "ARM" if platform.machine() in ("arm64", "aarch64") else "x86"
    assembly = {own: function.inspect_asm(signature)}
    if own != "ARM":
        assembly["ARM"] = arm_assembly(function.inspect_llvm(signature))
    for processor, text in assembly.items():
        yield processor, re.split(r"^_+ZN\S+:", text.partition(f"{name}:")[2], flags=re.MULTILINE)[0]


def main() -> None:
    compile_kernel()
    print(f"{'function':<20}{'processor':<12}{'vector':>8}{'scalar':>8}")
    is_sound = True
    for function in (*ALL_VECTOR, *MIXED):
        for processor, text in listings(function):
            vector, scalar = (len(re.findall(pattern, text)) for pattern in PATTERNS[processor])
            print(f"{function.__name__:<20}{processor:<12}{vector:>8}{scalar:>8}")
            is_sound &= vector > 0 and (function in MIXED or not scalar)
    sys.exit(0 if is_sound else 1)


if __name__ == "__main__":
    main()
