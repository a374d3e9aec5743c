"""fence-jump sweep."""

import csv
from math import pi, radians

import pytest
from pytest import approx

import fence_jump
from fence_jump.cli.main import main


def sweep(capsys, flags):
    assert main(["sweep", *flags.split()]) == 0
    return list(csv.DictReader(capsys.readouterr().out.splitlines()))


def test_by_default_there_is_a_row_for_each_degree(capsys):
    rows = sweep(capsys, "")
    assert [float(row["beta"]) for row in rows] == approx([radians(d) for d in range(1, 360)])
    assert rows[179].pop("strategy") == "optimal"
    assert {name: float(text) for name, text in rows[179].items()} == approx(
        {
            "beta": pi,
            "jumps": 3,
            "worst_case": 7.082006031,
            "mean_cost": fence_jump.plan(pi).mean_cost,
            "worst_case_time": 7.082006031,
            "alpha_1": 1.651638,
            "alpha_2": 0.752750,
            "alpha_3": 0.369653,
        },
        abs=1e-6,
    )


def test_settings_apply_and_no_digit_is_lost(capsys):
    (row,) = sweep(capsys, "--beta-min 4.5 --points 1 --radius 3 --fence-speed 0.5 --jumps 2")
    plan = fence_jump.plan(4.5, jumps=2, radius=3, fence_speed=0.5)
    assert (float(row["worst_case"]), float(row["alpha_2"])) == (plan.worst_case, plan.jumps[1])


def test_a_row_with_fewer_jumps_has_empty_cells(capsys):
    flags = "--strategy halving --jumps inf --min-jump 0.4 --beta-min 1 --beta-max 2 --points 2"
    rows = sweep(capsys, flags)
    cells = [(row["jumps"], row["alpha_1"], row["alpha_2"]) for row in rows]
    assert cells == [("1", "0.5", ""), ("2", "1.0", "0.5")]


def test_a_real_robots_rows_have_its_time(capsys):
    (row,) = sweep(capsys, "--robot burger --strategy halving --beta-min 4 --points 1")
    plan = fence_jump.plan(4, "halving", robot="burger")
    assert float(row["worst_case_time"]) == plan.worst_case_time


def test_a_file_gets_what_standard_output_would(tmp_path, capsys):
    assert main(["sweep", "--points", "5", "--out", str(tmp_path / "a.csv")]) == 0
    assert capsys.readouterr().out == ""
    assert main(["sweep", "--points", "5"]) == 0
    assert (tmp_path / "a.csv").read_text() == capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--points 0", "--points is 0"),
        ("--points 2.5", "--points is '2.5'"),
        ("--points 1e9", "from 1 to 100,000"),
        ("--beta-max 200", "did you mean 200deg?"),
        ("--beta-min nan", "--beta-min is 'nan'"),
        ("--beta-min 3 --beta-max 2", "at most --beta-max"),
        ("--alphas 1", "at beta 6.26573, jump 1"),
        ("--jumps inf --beta-max 6.283185", "at most 100,000"),
        ("--jumps inf --beta-max 6.283 --points 1000", "5,000,000 cells"),
    ],
)
def test_bad_input_is_one_line_and_the_old_file_stays(tmp_path, capsys, flags, words):
    old = tmp_path / "old.csv"
    old.write_text("kept")
    assert main(["sweep", "--out", str(old), *flags.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), old.read_text()) == ("", 1, "kept")
    assert words in err
