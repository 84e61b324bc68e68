from pathlib import Path

import pytest

import workbench

PAGE = (Path(__file__).parent.parent / "docs" / "api.md").read_text("utf-8")


@pytest.mark.parametrize("name", sorted(set(workbench.__all__) - {"__version__"}))
def test_every_public_name_exists_and_is_documented(name):
    assert getattr(workbench, name).__name__ == name
    assert f"`{name}" in PAGE


def test_other_names_are_not_offered():
    assert not hasattr(workbench, "compile_files")
