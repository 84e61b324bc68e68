"""Running one function on many inputs on a Dask cluster.

The function travels to each Dask worker once. There it runs in a `WorkerPool`, so a crash
costs one call rather than the Dask worker, and each Dask thread has a Prolog to itself.
"""

from __future__ import annotations

import pickle
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from workbench.api.workers import Batch, Reply, Submit, WorkerPool
from workbench.errors import WorkbenchError, WorkbenchWarning
from workbench.version import __version__

try:
    import distributed
except ImportError:
    raise WorkbenchError("a scheduler needs Dask: pip install 'tfs-workbench[dask]'") from None

CONNECT_SECONDS = 10


@contextmanager
def cluster_workers(function: Callable[..., object], address: str) -> Iterator[Submit]:
    """Give a function that submits a batch to the Dask scheduler at `address`."""
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkbenchError(f"cannot reach the Dask scheduler {address}: {error}") from None
    name = f"workbench-{uuid.uuid4()}"
    with client, ExitStack() as cleanup:
        # The scheduler keeps a plugin even if its workers could not set it up.
        cleanup.callback(_unregister, client, name)
        try:
            client.register_plugin(_PoolPlugin(pickle.dumps(function)), name=name)
        except Exception as error:  # Dask passes on whatever went wrong over there.
            message = f"the cluster at {address} needs this version of tfs-workbench: {error!r}"
            raise WorkbenchError(message) from None
        if not client.nthreads():
            warnings.warn(f"waiting for workers to join {address}", WorkbenchWarning, stacklevel=1)
        yield partial(_submit, client, name)


def _unregister(client: Any, plugin_name: str) -> None:
    if client.status == "running":
        with suppress(Exception):  # Dask passes on the errors of workers that never had it.
            client.unregister_worker_plugin(plugin_name)


class _PoolPlugin(distributed.WorkerPlugin):  # type: ignore[misc]
    """Dask gives a plugin to every worker, also to one that joins later."""

    def __init__(self, pickled_function: bytes) -> None:
        self.pickled_function = pickled_function
        self.version = __version__

    def setup(self, worker: object) -> None:
        if self.version != __version__:
            raise WorkbenchError(f"a worker has version {__version__}, not {self.version}")
        self.pool = WorkerPool(self.pickled_function)

    def teardown(self, worker: object) -> None:
        self.pool.close()


def _call_each(plugin_name: str, batch: Batch) -> list[Reply]:
    pool: WorkerPool = distributed.get_worker().plugins[plugin_name].pool
    return pool.call_each(batch)


def _submit(client: Any, plugin_name: str, batch: Batch) -> Future[list[Reply]]:
    if client.status != "running":
        raise WorkbenchError("the connection to the Dask scheduler was lost")
    replies: Future[list[Reply]] = Future()

    def finish(task: Any) -> None:
        try:
            replies.set_result(task.result())
        except distributed.KilledWorker:
            replies.set_result([Reply(death="each Dask worker that took this ended")] * len(batch))
        except BaseException as error:  # A cancelled task must not leave its caller waiting.
            replies.set_exception(WorkbenchError(f"the Dask cluster failed: {error!r}"))

    client.submit(_call_each, plugin_name, batch, pure=False).add_done_callback(finish)
    return replies
