"""A real Dask scheduler and its workers, on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
from contextlib import closing

import pytest
import worker_tasks
from support import ROOT, stored, wait_for, write_one_storey

import fuseframe
from fuseframe.cli.exits import run
from fuseframe.runtime.tasks import Shared, Task
from fuseframe.search.evaluator import Evaluator

pytest.importorskip("distributed", reason="needs the cluster extra")
from fuseframe.runtime import cluster


@pytest.fixture
def dask(tmp_path):
    """The address, and the processes: the scheduler, then two workers."""
    home, processes = tmp_path / "elsewhere", []
    home.mkdir()

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(ROOT / part) for part in ("src", "tests"))}
        processes.append(subprocess.Popen(command, cwd=home, env=environment, stderr=subprocess.DEVNULL))

    start("scheduler", "--port", "0")
    for _ in range(2):
        start("worker", "--nthreads", "1", "--no-nanny")
    try:
        file = home / "scheduler.json"
        address = json.loads(wait_for(lambda: file.exists() and file.read_text()))["address"]
        with closing(cluster.ClusterPool(address)) as pool:
            wait_for(lambda: pool.size == 2)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.usefixtures("without_charts")
@pytest.mark.slow
def test_a_run_that_loses_a_worker_gets_the_local_run_s_front(dask, tmp_path, monkeypatch):
    (address, processes), problem = dask, write_one_storey(tmp_path, targets__MCE=None)
    local = fuseframe.optimize(problem, out=tmp_path / "local", evaluations=90, jobs=1, verify=False)
    of_genes = Evaluator.of_genes

    def kill_a_worker(evaluator, *arguments):
        shutil.rmtree(tmp_path / "motions", ignore_errors=True)  # no worker may need the disk
        if processes[1].poll() is None:
            evaluator._dispatcher._pool.watch = processes[1].kill  # called as the tasks go out
        return of_genes(evaluator, *arguments)

    monkeypatch.setattr(Evaluator, "of_genes", kill_a_worker)
    remote = fuseframe.optimize(problem, out=tmp_path / "remote", evaluations=90, cluster=address)
    assert processes[1].poll() is not None
    assert remote.front == local.front and stored(remote.run) == stored(local.run)
    assert remote.recommended.verified


def test_values_travel_once_and_faults_are_named(dask, tmp_path, monkeypatch):
    address, processes = dask
    task = Task(worker_tasks.chatter, (), 60, Shared.of(worker_tasks.Counted(tmp_path / "log")))
    with closing(cluster.ClusterPool(address)) as pool:
        workers = {*pool.run([task] * 10), *pool.run([task] * 10)}
        assert sorted(map(int, (tmp_path / "log").read_text().split())) == sorted(workers)
        assert len(set(pool._plugins.values())) == 1
        assert pool.run([Task(worker_tasks.once, (worker_tasks.die, tmp_path / "flag"), 60)]) == ["done"]
        with monkeypatch.context() as patch, pytest.raises(fuseframe.FuseframeError, match="another version"):
            patch.setattr(cluster, "_source_digest", lambda: "another")
            pool.run([task])
        pool.watch = processes[0].kill
        with pytest.raises(fuseframe.FuseframeError, match="the cluster failed"):
            pool.run([Task(worker_tasks.hang, (), 600)])


def test_an_address_that_does_not_answer(problem_file, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "_REPLY_TIME", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert run(["optimize", str(problem_file()), "--out", str(tmp_path / "out"), "--cluster", address]) == 3
    assert f"--cluster {address}: no Dask scheduler answers" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
