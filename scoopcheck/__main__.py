"""`python -m scoopcheck`: the command, with an ordinary exit, which profilers need."""

import sys

from scoopcheck._cli import execute

if __name__ == "__main__":
    sys.exit(execute(sys.argv[1:]))
