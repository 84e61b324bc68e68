"""Fixtures that all tests share."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("repeatable")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keep the tests out of the user's cache folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WORKBENCH_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(params=["janus", "child"])
def bridge(request, monkeypatch):
    """Run a test once on each bridge, and give that bridge's name."""
    monkeypatch.setenv("WORKBENCH_BRIDGE", request.param)
    return request.param


@pytest.fixture(scope="session")
def tei_schema():
    """The RELAX NG schema tei_all.rng, from the path in TEI_SCHEMA."""
    from lxml import etree

    path = os.environ.get("TEI_SCHEMA")
    if not path:
        pytest.skip("TEI_SCHEMA does not name a copy of tei_all.rng")
    return etree.RelaxNG(etree.parse(path))


@pytest.fixture(scope="session")
def run_cli():
    """Run the installed `workbench`; the result has `returncode`, `stdout` and `stderr`."""

    def run(*arguments, stdin="", env=None, cwd=ROOT):
        finished = subprocess.run(
            [Path(sys.executable).with_name("workbench"), *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            env={**os.environ, **(env or {})},
            cwd=cwd,
            timeout=300,
        )
        finished.stdout, finished.stderr = finished.stdout.decode(), finished.stderr.decode()
        assert "Traceback (most recent call last)" not in finished.stderr, finished.stderr
        return finished

    return run
