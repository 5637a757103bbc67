import subprocess
import sys
from contextlib import closing

import psutil
import pytest
import worker_tasks
from support import ROOT, has_ended, wait_for

from fuseframe import InputError
from fuseframe.runtime.local import LocalPool, run_tasks
from fuseframe.runtime.tasks import Lost, Shared, Task


def test_a_task_that_always_dies_hangs_or_raises_loses_only_itself(capfd):
    faults = (worker_tasks.die, worker_tasks.chatter, worker_tasks.hang, worker_tasks.refuse, worker_tasks.chatter)
    tasks = [Task(fault, (), 0.5 if fault is worker_tasks.hang else 60) for fault in faults]
    died, first, hung, refused, last = run_tasks(tasks, jobs=2)
    assert "died (7): last words" in died.reason
    assert "no result in 1 s" in hung.reason
    assert refused == Lost("ValueError: refused", "raised")
    assert isinstance(first, int) and isinstance(last, int)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("fault", "words"), [(worker_tasks.die, "died (7)"), (worker_tasks.hang, "no result in 2 s")])
def test_a_worker_that_fails_once_is_replaced_and_its_task_retried(tmp_path, fault, words):
    with closing(LocalPool(1)) as pool:
        pool.tell = (news := []).append
        assert pool.run([Task(worker_tasks.once, (fault, tmp_path / "flag"), 2)]) == ["done"]
    assert len(news) == 1 and words in news[0]
    assert not psutil.pid_exists(int((tmp_path / "flag").read_text()))


def test_a_foreseen_error_reaches_the_caller():
    with pytest.raises(InputError, match="objected"):
        run_tasks([Task(worker_tasks.object_to, (), 60)], jobs=1)


@pytest.mark.parametrize(("leaks", "processes"), [(True, 2), (False, 1)])
def test_only_workers_that_leak_are_recycled(leaks, processes):
    assert len(set(run_tasks([Task(worker_tasks.chatter, (), 60, leaks=leaks)] * 14, jobs=1))) == processes


def test_a_worker_receives_a_shared_value_once(tmp_path):
    task = Task(worker_tasks.chatter, (), 60, Shared.of(worker_tasks.Counted(tmp_path / "log")))
    workers = set(run_tasks([task] * 20, jobs=2))
    assert sorted(map(int, (tmp_path / "log").read_text().split())) == sorted(workers)


def test_a_pool_that_was_stopped_in_a_task_works_again(tmp_path):
    flag = tmp_path / "flag"
    with closing(LocalPool(1)) as pool:
        pool.watch = lambda: flag.exists() and 1 / 0
        with pytest.raises(ZeroDivisionError):
            pool.run([Task(worker_tasks.once, (worker_tasks.hang, flag), 600), Task(worker_tasks.hang, (), 600)])
        pool.watch = lambda: None
        assert pool.run([Task(pow, (2, 5), 60)]) == [32]


@pytest.mark.parametrize("is_frozen", [False, True] if sys.platform == "linux" else [False])
def test_a_busy_worker_does_not_outlive_a_parent_that_is_killed(tmp_path, is_frozen):
    script = (
        "import pathlib, sys, worker_tasks as w; from fuseframe.runtime.local import Task, run_tasks;"
        "run_tasks([Task(w.once, (w.hang, pathlib.Path(sys.argv[1])), 600)], 1)"
    )
    with subprocess.Popen([sys.executable, "-c", script, tmp_path / "flag"], cwd=ROOT / "tests") as parent:
        worker = psutil.Process(int(wait_for(lambda: (tmp_path / "flag").exists() and (tmp_path / "flag").read_text())))
        if is_frozen:
            worker.suspend()
        parent.kill()
    assert wait_for(lambda: has_ended(worker))
