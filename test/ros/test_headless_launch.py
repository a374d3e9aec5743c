"""headless.launch.py, on the real launch packages."""

import pytest

launch_pytest = pytest.importorskip("launch_pytest", reason="launch_pytest comes only with ROS 2")

from launch_files import describe, evaluate  # noqa: E402

from fence_jump import InputError  # noqa: E402


@launch_pytest.fixture
def headless(launch_folder, rig):
    return describe(
        launch_folder / "headless.launch.py",
        namespace=rig.namespace,
        beta="180deg",
        radius="1",
        strategy="custom",
        alphas="pi/2,pi/4",
        fence_start="4.5",
        treasure="4",
        real_time_factor="20",
    )


@pytest.mark.launch(fixture=headless)
def test_it_finds_the_treasure_and_then_shuts_down_by_itself(rig, launch_context):
    assert rig.ending()["status"] == "found"
    assert rig.kinds() == ["approach", "jump", "remedy", "return", "sweep"]
    rig.until(lambda: launch_context.is_shutdown)


def test_only_the_world_is_told_the_truth(launch_folder):
    nodes = evaluate(launch_folder / "headless.launch.py", treasure="1", fence_start="2")
    assert nodes["world_node"].parameters["treasure"] == 1.0
    for name in ("planner_node", "executor_node"):
        assert not {"treasure", "fence_start"} & set(nodes[name].parameters)


def test_it_stays_when_asked_to(launch_folder):
    for stay in (True, False):
        nodes = evaluate(launch_folder / "headless.launch.py", stay=str(stay))
        assert nodes["planner_node"].parameters["exit_when_done"] is not stay


def test_arguments_override_the_config_file(launch_folder, tmp_path):
    config = tmp_path / "mine.yaml"
    config.write_text("/**:\n  ros__parameters:\n    beta: 2\n    radius: 3\n", encoding="utf-16")
    nodes = evaluate(launch_folder / "headless.launch.py", config=str(config), beta="4")
    for name in ("planner_node", "world_node"):
        assert (nodes[name].parameters["beta"], nodes[name].parameters["radius"]) == (4.0, 3.0)


def test_rviz_is_started_on_request_with_our_config(launch_folder):
    assert "rviz2" not in evaluate(launch_folder / "headless.launch.py")
    rviz = evaluate(launch_folder / "headless.launch.py", rviz="true")["rviz2"]
    assert rviz.arguments == ["-d", str(launch_folder.parent / "config" / "fence_jump.rviz")]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"executor": "nav2", "real_time_factor": "5"}, "at most 1"),
        ({"beta": "200"}, "200deg"),
        ({"robot": "ideal"}, "burger"),
        ({"stay": "maybe"}, "stay"),
    ],
)
def test_bad_input_is_refused_before_anything_starts(launch_folder, arguments, said):
    with pytest.raises(InputError, match=said):
        evaluate(launch_folder / "headless.launch.py", **arguments)
