from unittest import mock

import pytest
from hypothesis import HealthCheck, settings
from support import ROOT, as_installed, write_problem
from threadpoolctl import threadpool_limits

import fuseframe

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def one_blas_thread():
    import scipy.linalg  # noqa: F401 (it has a BLAS of its own)

    with threadpool_limits(1):
        yield


@pytest.fixture(scope="module")
def without_charts():
    """report.html has its verdict and warnings alone: its charts take seconds to draw."""
    with mock.patch(
        "fuseframe.workflows.common.run_result.report_page", lambda result, *_: f"{result.verdict} {result.warnings}"
    ):
        yield


@pytest.fixture
def added_package(tmp_path, monkeypatch):
    """The package in examples/, as if installed."""
    return as_installed(ROOT / "examples" / "hinged-frame", tmp_path / "site", monkeypatch)


@pytest.fixture
def problem_file(tmp_path):
    """Writes the three-storey example with a few records, changing any keys given as `table__key=value`."""
    return lambda **changes: write_problem(tmp_path / "problem.toml", **changes)


@pytest.fixture(scope="session")
def small_run(tmp_path_factory):
    """A small finished run, whose name would do harm if it were ever read as markup or code."""
    folder = tmp_path_factory.mktemp("report")
    name = '</title><script>console.error("ran")</script> """ [bold] $x^$'
    problem = write_problem(folder / "small.toml", name=name, records={"search": 8, "check": 8}, search__population=20)
    return problem, fuseframe.optimize(problem, out=folder / "out", evaluations=300, jobs=1, verify=False)
