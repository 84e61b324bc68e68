"""Each adjustable limit refuses by its variable's name, and gives way when that is raised."""

import pytest

from workbench import WorkbenchError, limits
from workbench.cli.main import main

DEEP = 600  # At two calls a level, this is past Python's own limit on recursion.

CASES = {
    "NESTING in TDL": ("validate a.tdl", "a := " + "[ F " * DEEP + "b" + " ]" * DEEP + ".", 250),
    "NESTING in FCFG": ("parse a.fcfg x", "S" + "[F=" * DEEP + "b" + "]" * DEEP + " -> 'x'", 250),
    "PATH_LENGTH in TDL": ("validate a.tdl", "a := [ F.G.H b ].", 2),
    "PATH_LENGTH in FCFG": ("parse a.fcfg x", "S[F=[a, b, c]] -> 'x'", 2),
    "ENTITY_CHARACTERS": (
        "convert a.sgml",
        '<!DOCTYPE f.struct [<!ENTITY e "plural">]><f.struct id=a>&e;</f.struct>',
        2,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_raising_a_limit(case, tmp_path, monkeypatch, capsys):
    line, text, too_low = CASES[case]
    variable = getattr(limits, case.split()[0]).variable
    monkeypatch.chdir(tmp_path)
    (tmp_path / line.split()[1]).write_text(text)
    monkeypatch.setenv(variable, str(too_low))
    assert main(line.split()) != 0
    assert f"{variable} raises the limit" in "".join(capsys.readouterr())
    monkeypatch.setenv(variable, "2000")
    assert main(line.split()) == 0


@pytest.mark.parametrize("setting", ["many", "-1", "1e6", "9" * 5000])
def test_a_setting_must_be_a_whole_number(monkeypatch, setting):
    monkeypatch.setenv("WORKBENCH_MAX_NESTING", setting)
    with pytest.raises(WorkbenchError, match="WORKBENCH_MAX_NESTING must be a whole number"):
        limits.allow_nesting()


def test_unification_gives_up_at_its_limit(tmp_path, monkeypatch, capsys):
    def choice(features):
        options = (
            "".join(f'<f name="{name}"><symbol value="{value}"/></f>' for name, value in option)
            for option in features
        )
        return f'<f name="holes"><vAlt><fs>{"</fs><fs>".join(options)}</fs></vAlt></f>'

    # Seven pigeons can't have six holes, but only a long search shows it.
    pigeons = (choice([(f"h{hole}", f"p{pigeon}")] for hole in range(6)) for pigeon in range(7))
    file = tmp_path / "pigeons.xml"
    file.write_text(f"<fs>{''.join(pigeons)}</fs>")
    monkeypatch.setenv("WORKBENCH_MAX_UNIFICATION_STEPS", "1")
    assert main(["validate", str(file)]) == 2
    assert "WORKBENCH_MAX_UNIFICATION_STEPS raises the limit" in capsys.readouterr().err
    monkeypatch.delenv("WORKBENCH_MAX_UNIFICATION_STEPS")
    assert main(["validate", str(file)]) == 1
