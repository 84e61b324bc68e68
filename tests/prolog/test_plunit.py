"""Runs the plunit files in this folder, and holds every Prolog module to the house rules."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from workbench.engine.installation import START_OPTIONS, find_swipl
from workbench.files import resource_folder

MODULES = sorted(resource_folder("prolog").rglob("*.pl"))
FOLDERS_BELOW = {"parser": {"core", "grammar"}, "explaining": {"core", "grammar", "parser"}}
UNIT_FILES = sorted(Path(__file__).parent.glob("*.plt"))


def run_prolog(goal, file):
    """Load `file` and run `goal`. A warning is a failure."""
    options = ["--on-warning=status", "--on-error=status"]
    load = "set_prolog_flag(encoding, utf8), getenv(file, File), load_files(File, [])"
    finished = subprocess.run(
        [find_swipl(), *START_OPTIONS, *options, "-g", load, "-g", goal, "-t", "halt"],
        env={**os.environ, "file": str(file)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr


@pytest.mark.parametrize("file", UNIT_FILES, ids=lambda file: file.name)
def test_units_pass(file):
    run_prolog("once(current_test(_, _, _, _, _)), run_tests", file)


@pytest.mark.parametrize("file", MODULES, ids=lambda file: file.name)
def test_module_loads_without_warnings_or_undefined_predicates(file):
    run_prolog(f"module_property({file.stem}, file(_)), list_undefined", file)


@pytest.mark.parametrize("file", MODULES, ids=lambda file: file.name)
def test_module_uses_only_the_folders_below_its_own(file):
    used = re.findall(r"'\.\./(\w+)/", file.read_text(encoding="utf-8"))
    assert set(used) <= FOLDERS_BELOW.get(file.parent.name, {"core"})


def test_no_two_modules_have_one_name():
    assert len({file.name for file in MODULES}) == len(MODULES)


@pytest.mark.parametrize("file", MODULES, ids=lambda file: file.name)
def test_module_is_not_named_like_a_library(file):
    """Modules share one name space, so Prolog could no longer load that library."""
    run_prolog(f"\\+ exists_source(library({file.stem}))", file)
