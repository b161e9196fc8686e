"""`python bench/ablation.py GRAPH... [OPTIONS]` is `lazymc ablate GRAPH... [OPTIONS]`."""

import sys

from lazymc.cli import main

if __name__ == "__main__":
    sys.exit(main(["ablate", *sys.argv[1:]]))
