"""`python -m fence_jump` is `fence-jump`."""

import sys

from fence_jump.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
