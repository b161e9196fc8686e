"""Commands written against release 0.1.0, which printed commands.txt. Neither file may change.

A later release may add JSON keys, so each object is shown with only those that this one had.
"""

import json
import subprocess
import sys

KEYS = """size vertices weight optimal upper_bound graph edges seconds read solve stats nodes threads
intersections k count counts total density max_degree degeneracy isolated_vertices weighted dropped_loops
merged_edges"""
VARYING = ("read", "solve", "seconds", "nodes", "intersections")
COMMANDS = """
generate planted 40 0.2 6 g.mtx --seed 1
convert g.mtx g.txt --to edgelist -q
g.mtx --json --stats --threads 1 --time-limit 600 --format mtx
max g.txt --json --no-header --paper --phi 0.3 --prepopulate none --no-early-exit --no-second-exit
max g.mtx --json --all --limit 2
max g.mtx --json --weights weights.txt --containing 40 --checkpoint saved.json
max g.mtx --json --distance 1 --algorithm mcsa --no-domination
max path.txt --json --complement
max path.txt --json --heuristic --containing 1
maximal g.mtx --json --count --min-size 3 --max-size 6
maximal g.mtx --min-size 6 --json
list g.mtx -k 6 --algorithm bitcol --json
count g.mtx -k 3 --json
count g.mtx --max-size 4
communities g.mtx -k 5
info g.mtx --json
absent.mtx
generate gnp 900 0.9 hard.clq
count hard.clq --time-limit 0.05
"""


def released(value):
    if not isinstance(value, dict):
        return sorted(value) if isinstance(value, list) else value
    kept = {
        key: released(item) for key, item in sorted(value.items()) if key in KEYS.split() or key.isdigit()
    }
    return {
        key: "..." if key in VARYING and not isinstance(item, dict) else item for key, item in kept.items()
    }


with open("weights.txt", "w") as weights, open("path.txt", "w") as path:
    weights.write("".join(f"{2**vertex}\n" for vertex in range(40)))
    path.write("1 2\n2 3\n3 4\n4 5\n")
for command in COMMANDS.strip().splitlines():
    done = subprocess.run([sys.executable, "-m", "lazymc", *command.split()], capture_output=True, text=True)
    print(f"$ lazymc {command}: exit code {done.returncode}")
    for line in done.stdout.splitlines():
        print(json.dumps(released(json.loads(line))) if "--json" in command else line)
