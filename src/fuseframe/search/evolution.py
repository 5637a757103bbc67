"""pymoo's NSGA-II, by ask and tell."""

from collections import deque
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.evaluator import Evaluator as PymooEvaluator
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.selection import Selection
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.problems.static import StaticProblem

from fuseframe.problem.schema import Search
from fuseframe.search.evaluator import Evaluator
from fuseframe.search.front import ranked_utilization
from fuseframe.systems.genome import Genes

_DUPLICATE = 1e6  # the violation of a design that the population already holds
_LIGHT_BIAS = 2.5  # half of the parents come from the lightest fifth
_STALL_GENERATIONS = 20
_STALL_SHARE = 0.05  # of new designs among the offspring


class NeighbourMutation(Mutation):
    """Move a few genes a step or two along their catalogues."""

    def _do(self, problem: Any, X: Any, *_: Any, random_state: np.random.Generator, **__: Any) -> Any:
        count, size = X.shape
        moves = random_state.random(X.shape) < 1 / size
        moves[np.arange(count), random_state.integers(size, size=count)] = True
        steps = random_state.geometric(0.5, X.shape) * random_state.choice([-1, 1], X.shape)
        return np.clip(X + moves * steps, problem.xl, problem.xu).astype(int)


class LightSelection(Selection):
    """Draw parents mostly from the light end of the passing designs, which is where the answer lies."""

    def _do(
        self, problem: Any, pop: Any, n_select: int, n_parents: int, *, random_state: np.random.Generator, **_: Any
    ) -> Any:
        order = np.lexsort((pop.get("F")[:, 0], pop.get("CV")[:, 0]))
        return order[(len(order) * random_state.random((n_select, n_parents)) ** _LIGHT_BIAS).astype(int)]


def evolve(evaluator: Evaluator, starts: Sequence[Genes], upper: NDArray[np.int64], options: Search, seed: int) -> None:
    """Runs until the evaluator's budget is spent, or until nearly all offspring are designs already seen."""
    objectives = len(options.objectives)
    problem = PymooProblem(n_var=len(upper), n_obj=objectives, n_ieq_constr=1, xl=0, xu=upper, vtype=int)
    algorithm = NSGA2(
        pop_size=options.population,
        sampling=np.array(list(dict.fromkeys(starts))),
        selection=LightSelection(),
        crossover=UniformCrossover(prob=0.5),
        mutation=NeighbourMutation(),
    )
    algorithm.setup(problem, termination=NoTermination(), seed=seed)
    counts = deque[int](maxlen=_STALL_GENERATIONS + 1)
    while (offspring := algorithm.ask()) is not None:
        evaluations = evaluator.of_genes("nsga2", [tuple(genes) for genes in offspring.get("X").astype(int).tolist()])
        held = set(algorithm.pop.get("design")) if algorithm.is_initialized else set()
        violations = []
        for each in evaluations:
            violations.append([_DUPLICATE if each.design in held else each.violation])
            held.add(each.design)
        scores = np.array([(each.weight_kg, ranked_utilization(each)) for each in evaluations])[:, :objectives]
        PymooEvaluator().eval(StaticProblem(problem, F=scores, G=np.array(violations)), offspring)
        offspring.set("design", [each.design for each in evaluations])
        algorithm.tell(infills=offspring)
        counts.append(evaluator.count)
        if (
            len(counts) == counts.maxlen
            and counts[-1] - counts[0] < _STALL_SHARE * _STALL_GENERATIONS * options.population
        ):
            return
