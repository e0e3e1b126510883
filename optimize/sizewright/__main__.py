"""`python -m sizewright` is the `sizewright` command."""

import sys

from sizewright.cli import main

if __name__ == "__main__":
    sys.exit(main())
