import csv
import json
from itertools import pairwise
from math import dist, fsum, pi

import pytest


def record(cli, path, *flags):
    status, out, _ = cli("run", *flags, "--json", "--csv", path)
    assert (status, out, "") == cli("run", *flags, "--json")
    with path.open(newline="") as file:
        rows = [
            {name: cell if name == "leg" else float(cell) for name, cell in row.items()}
            for row in csv.DictReader(file)
        ]
    return json.loads(out), rows


@pytest.mark.parametrize("robot", [["ideal"], ["burger", "--noise", "typical"]], ids=str)
def test_the_rows_add_up_to_the_result(cli, tmp_path, robot):
    flags = ("--fence-start", 3.7, "--treasure", 3, "--strategy", "halving", "--robot", *robot)
    result, rows = record(cli, tmp_path / "a.csv", *flags)
    first, last = rows[0], rows[-1]
    assert (first["time"], first["leg"], last["leg"], last["treasure_contact"]) == (
        0,
        "approach",
        "",
        1,
    )
    assert (last["time"], last["distance"]) == pytest.approx((result["time"], result["distance"]))
    assert all(a["time"] < b["time"] for a, b in pairwise(rows))
    assert all(abs(row["yaw"]) <= pi + 1e-9 for row in rows)
    assert {row["leg"] for row in rows[:-1]} == {leg["kind"] for leg in result["legs"]}

    by_odometry = fsum(dist(*((r["odom_x"], r["odom_y"]) for r in two)) for two in pairwise(rows))
    by_speed = fsum(abs(a["speed"]) * (b["time"] - a["time"]) for a, b in pairwise(rows))
    assert by_odometry == pytest.approx(result["distance"], rel=1e-3)
    assert by_speed == pytest.approx(result["distance"], rel=1e-2)


def test_odometry_drifts_from_the_true_pose_only_with_noise(cli, tmp_path):
    def drift(*flags):
        _, rows = record(cli, tmp_path / "a.csv", "--robot", "burger", *flags)
        return max(dist((r["x"], r["y"]), (r["odom_x"], r["odom_y"])) for r in rows)

    assert drift() < 1e-9 < 1e-3 < drift("--noise", "typical")
