"""The two usual methods that search_curves.py compares the search with. Both use its catalogues, repair and judge."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize

from fuseframe.search.evaluator import Evaluator
from fuseframe.search.genome import Genome
from fuseframe.search.judge import Judge
from fuseframe.search.resizing import FuseChooser, member_genes
from fuseframe.sizing.analysis import fuse_strengths
from fuseframe.sizing.designs import pbpd_design

# The utilization to resize towards: of the fuses, and of the other members.
GOALS = ((1.0, 1.0), (0.85, 1.0), (0.72, 1.0), (0.62, 1.0), (0.75, 0.85))
ROUNDS, EXPONENT, IDLE_RATIO = 100, 0.12, 0.85


def plain_nsga2(judge: Judge, evaluator: Evaluator, seed: int) -> None:
    """From a random start, with pymoo's own operators for integers. It goes on until the evaluator stops it."""

    class Frames(Problem):
        def _evaluate(self, genes, out, *_, **__):
            found = evaluator.of_genes("plain", list(map(tuple, genes.astype(int).tolist())))
            out["F"] = np.array([(each.weight_kg, each.utilization) for each in found])
            out["G"] = np.array([each.violation for each in found])

    integers = {"vtype": float, "repair": RoundingRepair()}
    algorithm = NSGA2(
        pop_size=judge.system.problem.search.population,
        sampling=IntegerRandomSampling(),
        crossover=SBX(**integers),
        mutation=PM(**integers),
    )
    frames = Frames(n_var=len(judge.space.upper), n_obj=2, n_ieq_constr=1, xl=0, xu=judge.space.upper, vtype=int)
    minimize(frames, algorithm, ("n_gen", 10**6), seed=seed)


def resizing(judge: Judge, evaluator: Evaluator, _: int) -> None:
    """Uniform-damage resizing from the PBPD design. It draws no random numbers."""
    genome, chooser, system = Genome(judge.sizer), FuseChooser(judge.sizer), judge.system

    def next_trail(genes, wanted, evaluation, goals):
        built = fuse_strengths(system, judge.analysis_of(evaluation.design).design).nominal
        # The wanted strength is kept between rounds, so that small changes add up to a change of section.
        factors = np.clip(np.array(evaluation.storey_utilization) / goals[0], 0.3, 4.0) ** EXPONENT
        wanted = np.clip(wanted * factors, 0.7 * built, 1.3 * built)
        members = member_genes(genome, genes, [ratio / goals[1] for ratio in evaluation.group_force_ratios], IDLE_RATIO)
        return (*chooser.fuses_for(wanted), *members), wanted

    first = pbpd_design(judge.sizer).frame
    trails = [(genome.encode(first.indices), fuse_strengths(system, first.analysis.design).nominal)] * len(GOALS)
    for _ in range(ROUNDS):
        found = evaluator.of_designs("resizing", [genome.decode(genes).design.key for genes, _ in trails])
        trails = [next_trail(*trail, each, goals) for trail, each, goals in zip(trails, found, GOALS, strict=True)]
