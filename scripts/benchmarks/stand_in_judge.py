"""The `fuseframe` command, with a formula in place of sizing and analysis. For long_run.py alone."""

import random

from fuseframe import cli
from fuseframe.search.judge import Judge
from fuseframe.search.scoring import cautious_fields
from fuseframe.store.run_store import Evaluation
from fuseframe.workflows.common import run as running


class StandInJudge(Judge):
    def __reduce__(self):
        return type(self), super().__reduce__()[1]

    def decode(self, genes) -> str:
        return self.space.as_chosen(genes).key

    def evaluate(self, design: str) -> Evaluation:
        """Noise, so that the search never settles. About half of the designs pass."""
        chance, storeys, groups = random.Random(design), self.system.storeys, len(self.system.groups)
        weight, utilization = chance.uniform(20e3, 40e3), chance.uniform(0.75, 1.25)
        ratios = [[round(chance.random(), 3) for _ in range(count)] for count in (storeys, groups)]
        others = {"nearness": ratios[0], "code": ratios[1], "stiffness": ratios[0], "strength": ratios[0]}
        governing = f"MCE peak axial force and bending, beam {chance.randint(1, storeys)}"
        return Evaluation(
            design, weight, utilization, max(0.0, utilization - 1), governing, utilization, *ratios, others
        )

    def evaluate_cautiously(self, design: str) -> Evaluation:
        usual = self.evaluate(design)
        return usual._replace(cautious=cautious_fields(usual, self.evaluate(design + " ")))


if __name__ == "__main__":
    from scripts.benchmarks import stand_in_judge  # by the name that the workers can import

    running.Judge = stand_in_judge.StandInJudge
    cli.main()
