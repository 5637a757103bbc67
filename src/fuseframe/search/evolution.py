"""pymoo's NSGA-II, which is given the surrogate's proposals as well as its own offspring."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.evaluator import Evaluator as PymooEvaluator
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.selection import Selection
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.problems.static import StaticProblem

from fuseframe.problem.schema import Search
from fuseframe.search.caution import CautiousSearch
from fuseframe.search.evaluator import Evaluator
from fuseframe.search.front import ranked_scores
from fuseframe.search.stopping import Progress
from fuseframe.search.surrogate.goals import WINDOW, GoalSetter, shared_among_goals
from fuseframe.sizing.space import Genes, Space
from fuseframe.store.run_store import Evaluation, RunStore

_BRED_SHARE = 0.2  # of each generation, at least. The surrogate proposes the rest, if it can
_CHEAPEST_SHARE = 0.3
_LIGHT_BIAS = 2.5  # half of the parents come from the lightest fifth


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


class Evolution:
    """The genetic search. After each generation it stores a checkpoint, from which it goes on exactly."""

    def __init__(
        self,
        evaluator: Evaluator,
        store: RunStore,
        space: Space,
        goal_setter: GoalSetter,
        cautious: CautiousSearch,
        options: Search,
        seed: int,
    ) -> None:
        self._evaluator, self._store, self._space, self._goal_setter = evaluator, store, space, goal_setter
        self._cautious, self._options, self._progress = cautious, options, Progress()
        self._problem = PymooProblem(
            n_var=len(space.upper), n_obj=len(options.objectives), n_ieq_constr=1, xl=0, xu=space.upper, vtype=int
        )
        self._counts = shared_among_goals(options.population - max(1, round(_BRED_SHARE * options.population)))
        self._algorithm = NSGA2(
            pop_size=options.population,
            selection=LightSelection(),
            crossover=UniformCrossover(prob=0.5),
            mutation=NeighbourMutation(),
        )
        self._algorithm.setup(self._problem, termination=NoTermination(), seed=seed)

    def start_from(self, starts: Sequence[Evaluation]) -> None:
        self._algorithm.n_iter = 1
        self._advance(starts)

    def resume(self) -> bool:
        """Go on from the checkpoint, and say whether there was one. One made with other variables is no use."""
        saved, algorithm = self._store.fact("checkpoint"), self._algorithm
        if saved is None or saved["upper"] != self._problem.xu.tolist():
            return False
        population = self._population([row[1] for row in map(self._store.find, saved["designs"]) if row])
        algorithm.pop, algorithm.is_initialized, algorithm.n_iter = population, True, saved["generation"]
        algorithm.random_state.bit_generator.state = saved["random_state"]
        self._progress = Progress(**saved["headway"])
        self._evaluator.count = self._progress.counts[-1]
        self._cautious.resume(saved.get("cautious", []))
        return True

    def run(self, patience: int | None) -> str:
        """Breed generations until there is a reason to stop, and return it. The evaluator may raise first."""
        while not (reason := self._progress.reason_to_stop(self._options.population, patience)):
            proposed = self._proposed()
            bred = self._bred(self._options.population - len(proposed))
            offspring = self._evaluator.of_genes("nsga2", [*proposed, *bred])
            self._advance([*offspring, *self._cautious.advance(self._members, self._algorithm.random_state)])
        return reason

    @property
    def _members(self) -> list[Evaluation]:
        population = self._algorithm.pop
        return [] if population is None else list(population.get("evaluation", to_numpy=False))

    def _proposed(self) -> list[Genes]:
        evaluator = self._evaluator
        known = [*self._members, *evaluator.latest(WINDOW)]
        goals = self._goal_setter.goals(known, self._counts, _CHEAPEST_SHARE, self._algorithm.random_state)
        return evaluator.proposals(goals)

    def _bred(self, count: int) -> list[Genes]:
        algorithm = self._algorithm
        offspring = algorithm.mating.do(self._problem, algorithm.pop, count, random_state=algorithm.random_state)
        return [tuple(map(int, each.X)) for each in offspring]

    def _advance(self, evaluations: Sequence[Evaluation]) -> None:
        held = {each.design for each in self._members}
        new = list({each.design: each for each in evaluations if each.design not in held}.values())
        if new:
            self._algorithm.tell(infills=self._population(new))
        self._progress.note(new, self._evaluator.count, self._options.objectives)
        self._save()

    def _population(self, evaluations: Sequence[Evaluation]) -> Population:
        population = Population.new(X=np.array([self._space.genes_of(each.design) for each in evaluations]))
        scores = [ranked_scores(each, self._options.objectives) for each in evaluations]
        violations = [[each.violation] for each in evaluations]
        PymooEvaluator().eval(StaticProblem(self._problem, F=np.array(scores), G=np.array(violations)), population)
        for member, evaluation in zip(population, evaluations, strict=True):
            member.set("evaluation", evaluation)
        return population

    def _save(self) -> None:
        checkpoint = {
            "generation": self._algorithm.n_iter,
            "upper": self._problem.xu.tolist(),
            "designs": [each.design for each in self._members],
            "cautious": self._cautious.remembered,
            "random_state": self._algorithm.random_state.bit_generator.state,
            "headway": asdict(self._progress),
        }
        self._store.set_facts(checkpoint=checkpoint)
