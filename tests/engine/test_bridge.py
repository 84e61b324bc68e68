import ctypes
import math
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from workbench.engine import bridge as prolog
from workbench.errors import EngineError

PROBE = Path(__file__).with_name("probe.pl")
DATA = st.recursive(st.integers() | st.floats(allow_nan=False) | st.text(), st.lists)


def load_probe():
    prolog.load("probe", PROBE)


def ask(predicate, *arguments):
    return prolog.call("probe", predicate, *arguments)


@pytest.fixture
def probe(bridge):
    load_probe()


@pytest.fixture
def child(monkeypatch):
    monkeypatch.setenv("WORKBENCH_BRIDGE", "child")
    load_probe()


def run_python(code, **environment):
    return subprocess.run(
        [sys.executable, "-c", f"from workbench.engine import bridge\n{code}"],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=60,
    )


@given(DATA)
@example(
    ["a'b", "x).", "\\", "%", '"', "[]", "", "\0\a\x1b\x7f\x85\u2028\ufeff\U0010ffff", "\\x41\\"]
)
@example([-0.0, 1e22, 1e-320, -(2**63), 2**64, -(2**64), [], [[]]])
def test_data_comes_back_unchanged(probe, data):
    assert repr(ask("echo", data)) == repr(data)


def test_extreme_numbers(probe):
    huge, not_a_number = ask("echo", [-(7**9000), math.nan])
    assert huge == -(7**9000)
    assert math.isnan(not_a_number)


def test_strings_are_atoms_and_tuples_are_compounds(probe):
    assert ask("is_atom", "[]") == "yes"
    assert ask("shape", (1, "b", [-2])) == ["-", 1, "b", [-2]]
    assert ask("shape", (1,)) == ["-", 1]


def test_large_data(probe):
    data = [[number, f"name {number}", [1.5]] for number in range(50_000)]
    assert ask("echo", data) == data


def test_deep_data(probe):
    data = []
    for _ in range(10_000):
        data = [data]
    reply, depth = ask("echo", data), 0
    while reply:
        reply, depth = reply[0], depth + 1
    assert depth == 10_000


def test_signal(probe):
    with pytest.raises(prolog.PrologSignal) as caught:
        ask("signal", "edges", ["rule", 5])
    assert (caught.value.kind, caught.value.data) == ("edges", ["rule", 5])


def test_stack_overflow_is_a_signal(probe):
    with pytest.raises(prolog.PrologSignal) as caught:
        ask("overflow")
    assert caught.value.kind == "memory"
    assert ask("echo", 1) == 1


@pytest.mark.parametrize(
    "goal",
    [["refuse"], ["divide", 1, 0], ["undefined"], ["unbound"], ["echo", "\ud800"]],
    ids=ascii,
)
def test_other_trouble_is_an_engine_error(probe, goal):
    with pytest.raises(EngineError):
        ask(*goal)
    assert ask("echo", 1) == 1


def test_missing_module(bridge):
    with pytest.raises(EngineError, match="no_such_module"):
        prolog.call("no_such_module", "goal")


def test_stray_output_is_not_taken_for_a_reply(child):
    assert ask("chatter") == "done"


def test_threads_share_one_database(probe):
    def remember_and_recall(number):
        with prolog.exclusive():
            ask("remember", number)
            return ask("recall")

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(remember_and_recall, range(200))) == [[n] for n in range(200)]
        threads.submit(ask, "remember", "elsewhere").result()
    assert ask("recall") == ["elsewhere"]


def test_first_call_from_a_thread_that_then_ends(bridge):
    finished = run_python(
        "import threading\n"
        "thread = threading.Thread(target=bridge.prolog_version); thread.start(); thread.join()\n"
        "print(bridge.describe())"
    )
    assert (finished.returncode, finished.stderr) == (0, "")
    assert bridge in finished.stdout


def test_interrupt(probe):
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ask("spin")
    load_probe()
    assert ask("echo", 1) == 1


def test_interrupt_when_another_thread_started_prolog(bridge):
    finished = run_python(
        "import os, signal, threading\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"thread = threading.Thread(target=bridge.load, args=['probe', {str(PROBE)!r}])\n"
        "thread.start(); thread.join()\n"
        "threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()\n"
        "bridge.call('probe', 'spin')"
    )
    assert finished.stderr.endswith("KeyboardInterrupt\n")


def test_child_killed_at_work_is_replaced(child):
    before = prolog.generation()
    threading.Timer(0.1, os.kill, [ask("process"), signal.SIGKILL]).start()
    with pytest.raises(EngineError, match="ended"):
        ask("spin")
    assert prolog.generation() != before
    assert prolog.prolog_version()[0].isdigit()


def test_child_ends_with_its_parent():
    # The child inherits standard error, so run_python returns only once both have ended.
    finished = run_python(
        "import os, threading\n"
        f"bridge.load('probe', {str(PROBE)!r})\n"
        "threading.Timer(0.2, os._exit, [3]).start()\n"
        "bridge.call('probe', 'spin')",
        WORKBENCH_BRIDGE="child",
    )
    assert finished.returncode == 3


def test_users_init_file_is_not_loaded(bridge, tmp_path):
    (tmp_path / "swi-prolog").mkdir()
    (tmp_path / "swi-prolog" / "init.pl").write_text(":- halt(7).\n")
    assert run_python("bridge.describe()", XDG_CONFIG_HOME=str(tmp_path)).returncode == 0


def test_without_janus_the_child_serves():
    finished = run_python(
        "import sys; sys.modules['janus_swi'] = None; print(bridge.describe())", WORKBENCH_BRIDGE=""
    )
    assert "child process" in finished.stdout


def test_without_prolog_the_error_says_how_to_get_it(tmp_path):
    finished = run_python(
        f"import sys; sys.prefix = {str(tmp_path)!r}; bridge.describe()",
        WORKBENCH_BRIDGE="child",
        PATH=str(tmp_path),
    )
    assert "EngineError: SWI-Prolog is not installed" in finished.stderr
    assert "apt-get install" in finished.stderr


@pytest.mark.parametrize("damage", [None, b"", b"0" * 40 + b"not compiled code"])
def test_compiled_files_are_kept_and_survive_damage(bridge, tmp_path, damage):
    def start():
        code = "print(bridge.call('bridge', 'pairs_keys', [(1, 2)]))"
        finished = run_python(code, WORKBENCH_CACHE=str(tmp_path))
        assert (finished.stdout, finished.stderr) == ("[1]\n", "")
        return {entry: entry.stat().st_ino for entry in tmp_path.iterdir()}

    first = start()
    assert first
    if damage is None:
        assert start() == first
    else:
        for entry in first:
            entry.write_bytes(damage)
        assert all(entry.read_bytes() != damage for entry in start())


def test_accents_in_paths_under_the_c_locale(bridge, tmp_path):
    folder = tmp_path / "à b"
    folder.mkdir()
    (folder / "probe.pl").write_bytes(PROBE.read_bytes())
    finished = run_python(
        f"bridge.load('probe', {str(folder / 'probe.pl')!a})\n"
        "print(bridge.call('probe', 'echo', 1))",
        LC_ALL="C",
        WORKBENCH_CACHE=str(folder),
    )
    assert (finished.stdout, finished.stderr) == ("1\n", "")


def test_cpu_time_includes_prologs(probe):
    before = prolog.cpu_seconds()
    ask("work", 0.05)
    assert prolog.cpu_seconds() - before >= 0.04


def test_signals_are_not_handled_in_a_freed_engines_memory(probe):
    def signal_stack():
        setting = ctypes.create_string_buffer(64)
        assert ctypes.CDLL(None).sigaltstack(None, setting) == 0
        return setting.raw

    before = signal_stack()
    ask("use_engine")
    assert signal_stack() == before
