import pytest
from support import write_problem

import fuseframe


@pytest.fixture(scope="session")
def run(tmp_path_factory):
    """A small finished run, whose name would do harm if it were ever read as markup or code."""
    folder = tmp_path_factory.mktemp("report")
    name = '</title><script>console.error("ran")</script> """ [bold] $x^$'
    problem = write_problem(folder / "small.toml", name=name, records={"search": 8, "check": 8}, search__population=20)
    return problem, fuseframe.optimize(problem, out=folder / "out", evaluations=300, jobs=1, verify=False)
