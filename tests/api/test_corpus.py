import itertools
import os
import socket
import sys

import pytest
from corpus_samples import READINGS, outline, write_grammar

from workbench.api.corpus import Run, parse_corpus
from workbench.api.grammar import load_grammar
from workbench.errors import WorkbenchError, WorkbenchWarning
from workbench.files import Line

SENTENCES = list(READINGS) * 8
EXPECTED = [(number, text, READINGS[text]) for number, text in enumerate(SENTENCES, 1)]


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    """A grammar whose file is gone, so that no worker can read it."""
    path = write_grammar(tmp_path_factory.mktemp("corpus"))
    loaded = load_grammar(path)
    path.unlink()
    return loaded


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    import distributed

    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=tmp_path_factory.mktemp("dask"),
        env={
            "WORKBENCH_CACHE": str(tmp_path_factory.mktemp("remote-cache")),
            "PYTHONPATH": os.pathsep.join(sys.path),
        },
    ) as cluster:
        yield cluster.scheduler_address


@pytest.fixture(params=["jobs", "cluster"])
def elsewhere(request):
    if request.param == "jobs":
        return Run({}, jobs=2)
    return Run({}, scheduler=request.getfixturevalue("scheduler"))


def outlines(grammar, sentences, run):
    return list(parse_corpus(grammar, map(Line, sentences), outline, run))


def test_in_this_process(grammar, bridge):
    assert [each[:3] for each in outlines(grammar, SENTENCES, Run({}))] == EXPECTED


def test_elsewhere_the_order_is_kept_and_a_dead_worker_costs_one_sentence(grammar, elsewhere):
    *before, lost, after = outlines(
        grammar, [*SENTENCES, "kill the worker", "Kim sleeps"], elsewhere
    )
    assert [each[:3] for each in before] == EXPECTED
    assert lost[1:] == ("kill the worker", None, "the worker process ended (status -9)")
    assert after[1:] == ("Kim sleeps", 1, None)


def test_warnings_and_errors_come_back(grammar, elsewhere):
    with pytest.warns(WorkbenchWarning, match="as asked"), pytest.raises(WorkbenchError) as caught:
        outlines(grammar, ["warn", "raise"], elsewhere)
    assert str(caught.value) == "as asked"


def test_a_dead_prolog_costs_one_sentence(grammar, monkeypatch):
    monkeypatch.setenv("WORKBENCH_BRIDGE", "child")
    lost, after = outlines(grammar, ["kill Prolog", "Kim sleeps"], Run({}))
    assert lost[2] is None
    assert "process ended" in lost[3]
    assert after[2] == 1


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_endless_corpus_is_read_only_a_little_ahead(grammar, jobs):
    read = itertools.count()
    results = parse_corpus(grammar, (Line("Kim sleeps") for _ in read), outline, Run({}, jobs))
    assert next(results)[2] == 1
    results.close()
    assert next(read) <= 200


def test_a_cluster_that_refuses_the_grammar_does_not_keep_it(grammar, monkeypatch):
    distributed = pytest.importorskip("distributed")

    def refuse(_function):
        raise WorkbenchError("as asked")

    monkeypatch.setattr("workbench.api.cluster.WorkerPool", refuse)
    with distributed.LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        before = set(cluster.scheduler.worker_plugins)
        with pytest.raises(WorkbenchError, match="as asked"):
            outlines(grammar, ["Kim sleeps"], Run({}, scheduler=cluster.scheduler_address))
        assert set(cluster.scheduler.worker_plugins) == before


def test_unreachable_scheduler(grammar, monkeypatch):
    monkeypatch.setattr("workbench.api.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(WorkbenchError, match="cannot reach the Dask scheduler"):
            outlines(grammar, ["Kim sleeps"], Run({}, scheduler=address))
