"""What a worker does: propose genes, decode them into designs, and evaluate those on the search records."""

import time
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.levels import Margins
from fuseframe.assessment.suite import RecordSet
from fuseframe.model.cautious import cautious_model
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.search.scoring import cautious_fields, evaluation_of
from fuseframe.search.surrogate.proposals import Goal, Proposer
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.space import Genes, Space
from fuseframe.store.run_store import Evaluation
from fuseframe.systems.registry import system_for

_MEMBERS_KEPT = 8_000  # in all the repaired frames that wait, which bounds their memory


class Judge:
    """Proposes, repairs and evaluates designs for one problem. It never holds the check records."""

    def __init__(self, problem: Problem, search_set: RecordSet, engine: str = "fast") -> None:
        self.system, self.search_set, self.engine = system_for(problem), search_set, engine
        self.space = Space(self.system)
        self.sizer = self.space.sizers[self.space.own_options]
        self._proposer = cache(lambda options: Proposer(self.space.sizers[options]))
        self._margins = Margins(problem.search.margin, problem.search.force_margin)
        self._repaired = dict[str, CodeAnalysis]()  # the latest, whose evaluation is likely to come next

    def __reduce__(self) -> tuple[Any, ...]:
        return Judge, (self.system.problem, self.search_set, self.engine)

    def propose(self, goal: Goal) -> list[Genes]:
        """The genes of the designs that the surrogate expects to meet a goal."""
        return self._proposer(goal.options).propose(goal)

    def decode(self, genes: Genes) -> str:
        """The key of the design that these genes give, once it is repaired to pass the code."""
        analysis = self.space.decode(genes)
        self._repaired[key := analysis.design.key] = analysis
        if len(self._repaired) * len(analysis.model.members) > _MEMBERS_KEPT:
            del self._repaired[next(iter(self._repaired))]
        return key

    def analysis_of(self, design: str) -> CodeAnalysis:
        """The code analysis of the design with this key."""
        kept = self._repaired.pop(design, None)
        return kept or CodeAnalysis(self.system, Design.from_key(design, self.system.problem.catalogue))

    def assess(self, design: str) -> Assessment:
        """The assessment of the design with this key on the search records, with the search's margins."""
        return self.analyse(self.analysis_of(design))

    def analyse(self, analysis: CodeAnalysis, model: FrameModel | None = None) -> Assessment:
        """A design's assessment with the search's margins, on its own model or on another that is given."""
        return assess_design(analysis, self.search_set, self.engine, self._margins, model=model)

    def evaluate(self, design: str) -> Evaluation:
        """What the store keeps of the assessment of the design with this key."""
        return evaluation_of(design, self.assess(design))

    def evaluate_cautiously(self, design: str) -> Evaluation:
        """As `evaluate`, with the results on the cautious model too, whose fuses lose strength."""
        usual = cautious = self.assess(design)
        if model := cautious_model(usual.analysis.model):
            cautious = self.analyse(usual.analysis, model)
        evaluation = evaluation_of(design, usual)
        return evaluation._replace(cautious=cautious_fields(evaluation, evaluation_of(design, cautious)))


def _timed(method: Callable[[Any], Any], inputs: Sequence[Any]) -> tuple[list[Any], float]:
    started = time.perf_counter()
    return list(map(method, inputs)), time.perf_counter() - started


def decode_all(judge: Judge, genes: Sequence[Genes]) -> tuple[list[str], float]:
    """A worker's task: the keys of these genes' designs, and the seconds that it took."""
    return _timed(judge.decode, genes)


def propose_all(judge: Judge, goals: Sequence[Goal]) -> tuple[list[list[Genes]], float]:
    """A worker's task: the proposals for each goal, and the seconds that it took."""
    return _timed(judge.propose, goals)


def evaluate_all(judge: Judge, designs: Sequence[str]) -> tuple[list[Evaluation], float]:
    """A worker's task: the evaluations of these designs, and the seconds that it took."""
    return _timed(judge.evaluate, designs)


def evaluate_cautiously(judge: Judge, designs: Sequence[str]) -> tuple[list[Evaluation], float]:
    """As `evaluate_all`, on the cautious model too."""
    return _timed(judge.evaluate_cautiously, designs)
