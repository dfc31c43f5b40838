"""`python -m experiments.run CONFIG` is `hyflex run CONFIG`."""

import sys

from experiments.cli import main

if __name__ == "__main__":
    sys.exit(main(["run", *sys.argv[1:]]))
