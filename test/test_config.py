"""Parameter files as people save them, and stored results."""

import json
from pathlib import Path

import pytest

from fence_jump import InputError, config
from fence_jump.config.files import replacing
from fence_jump.settings import NODE_DEFAULTS, Settings

HERE = Path(__file__).parent
TEXT = """\
# Café, 200°
/**:
  ros__parameters:
    beta: 200deg
    radius: 4.0
    strategy: halving
    use_sim_time: true
"""
RESULT = json.dumps({"format_version": 1, "settings": {"radius": 4.0}}, indent=2)
MEANT = {"beta": pytest.approx(3.490658503988659), "radius": 4.0, "strategy": "halving"}


@pytest.fixture
def load(tmp_path):
    def save_and_load(text, encoding="utf-8", namespace=None):
        (tmp_path / "mine.yaml").write_bytes(text.encode(encoding))
        return config.load(tmp_path / "mine.yaml", namespace)

    return save_and_load


def section(name, lines):
    return f"{name}:\n  ros__parameters: {{{lines}}}\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_make_no_difference(load, encoding, newline):
    assert load(TEXT.replace("deg", "°").replace("\n", newline), encoding) == MEANT


@pytest.mark.parametrize(
    "change",
    [
        ("4.0", "4"),
        ("4.0", "4e0"),
        ("4.0", "'4.0'"),
        ("4.0", "04"),
        ("halving", "Halving"),
        ("radius", "Radius"),
        (TEXT, TEXT.upper()),
        ("/**", "planner_node"),
        ("/**", "/**/planner_node"),
        ("/**", "/robot1/planner_node"),
        ("use_sim_time: true", "qos_overrides: {/odom: {publisher: {depth: 5}}}"),
    ],
)
def test_spelling_makes_no_difference(load, change):
    assert load(TEXT.replace(*change)) == MEANT


def test_a_nodes_own_section_wins_and_other_nodes_are_left_alone(load):
    others = section("planner_server", "radius: wide") + section("amcl", "alpha1: 0.2")
    own, shared = section("planner_node", "radius: 2"), section("/**", "radius: 1, seed: 010")
    assert load(shared + others + own) == {"radius": 2.0, "seed": 10}
    assert load(own + others + shared) == {"radius": 2.0, "seed": 10}


def test_a_namespace_picks_its_own_sections(load):
    text = section("/a/world_node", "seed: 1") + "b:\n  world_node: {ros__parameters: {seed: 2}}"
    assert [load(text, namespace=name)["seed"] for name in ("a", "/b")] == [1, 2]


def test_anchors_within_reason_work(load):
    text = "other:\n  ros__parameters: &base {beta: 2}\n" + section("/**", "<<: *base, jumps: .inf")
    assert load(text) == {"beta": 2.0, "jumps": float("inf")}


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (section("/**", "raduis: 2"), "did you mean radius"),
        (section("planer_node", "radius: 2"), "did you mean planner_node"),
        (section("/**", "radius: 2, radius: 3"), "twice"),
        (section("/**", "radius: 2, Radius: 3"), "twice"),
        (section("/**", "beta: 200"), "200deg"),
        (section("/**", "beta: "), "beta has no value"),
        (TEXT.replace("4.0", "''"), "radius has no value"),
        (TEXT.replace("4.0\n", "\n  "), "radius has no value, and strategy is indented"),
        (section("/**", "alphas: [1, null]"), "alphas has an empty item"),
        (section("planner_node", "beta: 1") + section("world_node", "beta: 2"), "keep one"),
        (section("/**", "beta: !!python/object/apply:os.getcwd []"), "not valid YAML"),
        (TEXT.replace("ros__", "ros_"), "ros__parameters"),
        (TEXT.replace("    radius", "\tradius"), "line 5: it is indented with a tab"),
        (TEXT.replace("    beta", "  \tbeta"), "line 4: it is indented with a tab"),
        (TEXT.replace(" 4.0", "\t4.0"), "line 5: it has a tab"),
        (TEXT.replace(" 4.0", "4.0"), "line 5: a space must follow"),
        (TEXT.replace(" 200deg", "200deg"), "line 4: a space must follow"),
        (TEXT.replace(": 4.0", " = 4.0"), "line 5: .* not by ="),
        (TEXT.replace("parameters:", "parameters"), "line 3: a colon must follow"),
        (TEXT.replace("#", "//"), "line 1: a comment begins with #"),
        (TEXT.replace("    radius", "     radius"), "line 5: the indentation"),
        (TEXT.replace("    radius", "   radius"), "line 5: the indentation"),
        (TEXT.replace("4.0", "'4.0"), "line 5: a quote is not closed"),
        (TEXT.replace("4.0", "[4.0"), "closing bracket"),
        (TEXT.replace("/**", "**"), "line 2: .* needs a /"),
        (TEXT + "---\n" + TEXT, "line 8: .* second document"),
        (f"```yaml\n{TEXT}```", "Markdown"),
        ("beta: 3", "ros__parameters"),
        ("\n", "it is empty"),
        ("\x89PNG\x1a\x01", "not a text file"),
        (TEXT + "#" * 1_000_000, "over 1 MB"),
        (BOMB, "aliases"),
        ("a: &a [*a]", "aliases"),
        ("[" * 100_000, "nested"),
        ('{"format_version": 1, "settings": {"beta"', "not valid JSON"),
        ('{"format_version": 99, "settings": {}}', "upgrade"),
        (RESULT.replace(": 1,", ": true,"), "format_version is True, but it must be 1"),
        (RESULT.replace('"format_version": 1,', ""), "format_version is missing"),
        ("// mine\n" + RESULT, "JSON in line 1: .* no comments"),
        ("# mine\n" + RESULT, "JSON in line 1: .* no comments"),
        (RESULT.replace("4.0", "4.0 /* m */"), "JSON in line 4: .* no comments"),
        (RESULT + "\n// mine", "JSON in line 7: .* no comments"),
        (RESULT.replace("4.0", "4.0,"), "no comma after the last"),
        (RESULT.replace("4.0", "4,5"), "line 4: .* decimal point"),
        (RESULT.replace("4.0", ""), "a value is missing"),
        (RESULT.replace("4.0", "null"), "radius has no value"),
        (RESULT.replace("1,", "1"), "a comma is missing"),
        (RESULT.replace('"', "'"), "straight double quotes"),
        (RESULT[:-1], "ends too soon"),
        ("$ fence-jump run --json\n" + RESULT, "something stands before"),
        (RESULT + RESULT, "only one"),
        (f"[{RESULT}]", "one result"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files_are_refused_with_the_cause(load, text, said):
    with pytest.raises(InputError, match=f"mine.yaml: .*{said}"):
        load(text)


@pytest.mark.parametrize("version", ["1.0", "1e0", '"1"', '"1.0"'])
def test_the_format_version_is_a_number_however_it_is_written(load, version):
    assert load(RESULT.replace(": 1,", f": {version},"))["radius"] == 4.0


def test_an_empty_value_is_auto_where_there_is_one(load):
    assert load(section("/**", "treasure: ")) == {"treasure": None}


def test_the_shipped_defaults_are_the_defaults():
    shipped = config.load(HERE.parent / "config" / "defaults.yaml")
    assert Settings(**shipped) == Settings(**NODE_DEFAULTS)


def test_a_result_of_format_1_still_opens_and_repeats(cli):
    stored = json.loads((HERE / "data" / "result_format_1.json").read_text())
    again = json.loads(cli("run", "--json", "--config", HERE / "data" / "result_format_1.json")[1])
    assert again["distance"] == pytest.approx(stored["distance"], abs=1e-12)
    assert stored["settings"].items() <= again["settings"].items()


def test_a_failed_write_leaves_the_old_file_alone(tmp_path):
    target = tmp_path / "plot.png"
    target.write_text("precious")
    with pytest.raises(InputError, match="No space left"), replacing(target) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("plot.png", "precious")
    ]
