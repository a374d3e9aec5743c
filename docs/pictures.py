"""Remakes every picture in docs/img. Run it from the repository's root: python -m docs.pictures"""

import shlex
from pathlib import Path

from fence_jump.cli.main import main as fence_jump
from fence_jump.viz.diagram import save_theory_pictures

FOLDER = Path(__file__).parent / "img"

#: By file name: the command that draws it, which any user can type.
COMMANDS = {
    "race.gif": "run --robot burger --beta 4.04 --strategy zero --adversary --versus fastest --gif",
    "search.png": "run --beta pi --fence-start 3.7 --treasure 3 --plot",
}


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name, command in COMMANDS.items():
        if fence_jump([*shlex.split(command), str(FOLDER / name)]):
            raise SystemExit(f"{name} was not made as it should be")
    save_theory_pictures(FOLDER)


if __name__ == "__main__":
    main()
