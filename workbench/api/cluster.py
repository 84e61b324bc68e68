"""Running one function on many inputs on a Dask cluster.

The function travels to each Dask worker once. There it runs in a `WorkerPool`, so a crash
costs one call rather than the Dask worker, and each Dask thread has a Prolog to itself.
"""

from __future__ import annotations

import pickle
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from workbench.api.workers import Reply, Submit, WorkerPool
from workbench.errors import WorkbenchError

try:
    import distributed
except ImportError:
    raise WorkbenchError("a scheduler needs Dask: pip install 'tfs-workbench[dask]'") from None

CONNECT_SECONDS = 10


@contextmanager
def cluster_workers(function: Callable[..., object], address: str) -> Iterator[Submit]:
    """Give a function that submits a call to the Dask scheduler at `address`."""
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkbenchError(f"cannot reach the Dask scheduler {address}: {error}") from None
    name = f"workbench-{uuid.uuid4()}"
    with client:
        try:
            client.register_plugin(_PoolPlugin(pickle.dumps(function)), name=name)
        except Exception as error:  # Dask passes on whatever went wrong over there.
            message = f"the cluster at {address} needs this version of tfs-workbench: {error!r}"
            raise WorkbenchError(message) from None
        try:
            yield lambda *arguments: _reply_of(client.submit(_call, name, arguments, pure=False))
        finally:
            if client.status == "running":
                with suppress(OSError):
                    client.unregister_worker_plugin(name)


class _PoolPlugin(distributed.WorkerPlugin):  # type: ignore[misc]
    """Dask gives a plugin to every worker, also to one that joins later."""

    def __init__(self, pickled_function: bytes) -> None:
        self.pickled_function = pickled_function

    def setup(self, worker: object) -> None:
        self.pool = WorkerPool(self.pickled_function)

    def teardown(self, worker: object) -> None:
        self.pool.close()


def _call(plugin_name: str, arguments: tuple[object, ...]) -> Reply:
    pool: WorkerPool = distributed.get_worker().plugins[plugin_name].pool
    return pool.call(*arguments)


def _reply_of(task: Any) -> Future[Reply]:
    reply: Future[Reply] = Future()

    def finish(task: Any) -> None:
        try:
            reply.set_result(task.result())
        except distributed.KilledWorker:
            reply.set_result(Reply(death="each Dask worker that took this input ended"))
        except BaseException as error:  # A cancelled task must not leave its caller waiting.
            reply.set_exception(WorkbenchError(f"the Dask cluster failed: {error!r}"))

    task.add_done_callback(finish)
    return reply
