"""Workers on a Dask cluster. Each Dask thread hands its tasks to a local worker, which is timed and replaced."""

import asyncio
import hashlib
import logging
import uuid
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

from distributed import Client, Future, KilledWorker, Security, WorkerPlugin, get_worker, rpc

from fuseframe.errors import HaltError
from fuseframe.runtime.local import ThreadWorkers
from fuseframe.runtime.tasks import Deliver, Lost, Pool, Shared, Task

_REPLY_TIME, _CONNECTION_TIME = 3.0, 30.0  # seconds
_TRIES = 3
_WORKERS = ThreadWorkers()  # of a Dask worker


class _SharedValues(WorkerPlugin):
    """Pickled values that tasks share, by key.

    They are a plugin because Dask gives one to each worker once, also to those that join later, and never evicts it.
    """

    def __init__(self, contents: dict[str, bytes]) -> None:
        self.contents = contents


@cache
def _source_digest() -> str:
    files = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in files).encode()).hexdigest()


def _run(source: str, plugin: str | None, task: Task) -> Any:
    """Run a task in a Dask worker. Its shared value comes as a key, and is looked up in `plugin`."""
    worker = get_worker()
    if source != _source_digest():
        raise HaltError(f"The worker at {worker.address} has another version of fuseframe. Install the same on all.")
    if task.shared:
        task = task._replace(shared=Shared(task.shared.key, worker.plugins[plugin].contents[task.shared.key]))
    return _WORKERS.run(task)


async def _check_scheduler(address: str) -> None:
    """Raise unless a Dask scheduler answers at an address.

    A Client that fails to connect takes long to give up, and prints a traceback as it does.
    """
    keys = Security().get_connection_args("client")
    if address.startswith("tls://") and not keys["ssl_context"]:
        raise ValueError("Dask's settings name no TLS certificates: set those under distributed.comm.tls")
    peer = rpc(address, connection_args=keys, timeout=_REPLY_TIME)
    try:
        kind = (await asyncio.wait_for(peer.identity(), _REPLY_TIME))["type"]
    except TimeoutError:
        raise ValueError(f"no reply in {_REPLY_TIME:.0f} s") from None
    finally:
        for comm in list(peer.comms):
            comm.abort()
    if kind != "Scheduler":
        raise ValueError(f"it is a {kind}")


class ClusterPool(Pool):
    """The workers of the Dask scheduler at an address. Raises HaltError if none answers there."""

    overhead = 0.005

    def __init__(self, address: str) -> None:
        super().__init__()
        self._address, self._plugins, self._is_empty = address, dict[str, str](), False
        for name in ("distributed", "tornado"):  # they print tracebacks for faults that are reported here
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            with ThreadPoolExecutor(1) as thread:  # a notebook's own thread already runs a loop
                thread.submit(asyncio.run, _check_scheduler(address)).result()
            self._client = Client(address, timeout=_CONNECTION_TIME, set_as_default=False)
        except Exception as error:  # Dask has no class of its own for these
            raise HaltError(
                f"--cluster {address}: no Dask scheduler answers there ({str(error) or type(error).__name__}). Start "
                "one with `dask scheduler`, and give the address that it prints, such as tcp://host:8786."
            ) from None

    def _failure(self, cause: object) -> HaltError:
        return HaltError(f"--cluster {self._address}: the cluster failed ({cause}).")

    @property
    def size(self) -> int:
        return max(1, self._count_threads())

    def _count_threads(self) -> int:
        """The number of threads in the cluster. It tells the user when that falls to zero."""
        self._check_connection()
        try:
            threads = sum(self._client.nthreads().values())
        except Exception as error:
            raise self._failure(error) from None
        if not threads and not self._is_empty:
            self.tell(f"The cluster has no workers. Waiting for one: start it with `dask worker {self._address}`.")
        self._is_empty = not threads
        return int(threads)

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise self._failure("its scheduler no longer answers")

    def _wait(self) -> None:
        self.watch()
        self._check_connection()

    def _send(self, values: Sequence[Shared]) -> None:
        contents = {key: pickled for key, pickled in values if key not in self._plugins}
        name = f"fuseframe-{uuid.uuid4().hex}"
        for tries_left in reversed(range(_TRIES if contents else 0)):
            try:
                self._client.register_plugin(_SharedValues(contents), name=name)
                break
            except OSError as error:  # a worker died while it was being sent
                if not tries_left:
                    raise self._failure(error) from None
            except Exception as error:
                raise self._failure(f"{error}. Every machine needs fuseframe installed") from None
        self._plugins |= dict.fromkeys(contents, name)

    @contextmanager
    def _running(self, tasks: Sequence[Task], deliver: Deliver) -> Iterator[None]:
        def collect(place: int, future: Future) -> None:
            try:
                deliver(place, future.result())
            except KilledWorker:
                deliver(place, Lost("its Dask workers kept dying", "killed"))
            except BaseException as error:  # a cancelled future's is no Exception
                deliver(place, error if isinstance(error, HaltError) else self._failure(error))

        self._count_threads()
        self._send([task.shared for task in tasks if task.shared])
        futures = []
        try:
            for place, task in enumerate(tasks):
                plugin = self._plugins[task.shared.key] if task.shared else None
                light = task._replace(shared=task.shared and Shared(task.shared.key, b""))
                # As one callable, or Dask would look for its own keys among the arguments.
                call = partial(_run, _source_digest(), plugin, light)
                futures.append(self._client.submit(call, key=f"fuseframe-{uuid.uuid4().hex}"))
                futures[-1].add_done_callback(partial(collect, place))
            yield
        finally:
            for future in futures:
                future.release()

    def close(self) -> None:
        for name in set(self._plugins.values()) if self._client.status == "running" else ():
            with suppress(Exception):
                self._client.unregister_worker_plugin(name)
        with suppress(Exception):
            self._client.close(timeout=_REPLY_TIME)
