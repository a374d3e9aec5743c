"""The worlds that every robot searches in either Gazebo, and the legs that it should drive."""

SEARCHES = {
    "a crossing": (
        {"beta": "pi", "fence_start": 1.0, "treasure": 5.0, "double_back": False},
        ["approach", "sweep", "cross", "sweep"],
    ),
    "doubling back": (
        {"beta": "pi", "fence_start": 1.0, "treasure": 5.0},
        ["approach", "sweep", "return", "sweep"],
    ),
    "a remedy": (
        {"beta": 4.04, "fence_start": 3.0, "treasure": 2.8, "strategy": "optimal"},
        ["approach", "jump", "remedy", "return", "sweep"],
    ),
    "every landing on the fence": (
        {"beta": 4.04, "fence_start": -0.1, "treasure": 5.5, "strategy": "optimal"},
        ["approach", "jump", "jump", "jump", "sweep"],
    ),
}
