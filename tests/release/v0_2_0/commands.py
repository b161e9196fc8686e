"""Commands written against release 0.2.0, which printed commands.txt. Neither file may change.

A later release may add JSON keys, so each object is shown with only those that this one had. Where vertices
are shown, the optimum is the only one.
"""

import json
import subprocess
import sys
from pathlib import Path

KEYS = """size vertices weight optimal upper_bound lower_bound graph edges seconds read solve stats threads
core_vertices format columns first_edges rows setting answer counters times spread ratio verdict"""
VARYING = ("read", "solve", "seconds", "core_vertices", "counters", "times", "spread", "ratio")
FILES = {
    "path.txt": "1 2\n2 3\n3 4\n4 5\n",
    "path.clq": "p edge 3 2\nn 2 7\ne 1 2\ne 2 3\n",
    "scores.csv": "id,gene_a,gene_b,symbol_a,symbol_b,score\n101,7157,4193,TP53,MDM2,0.99\n"
    "102,7157,581,TP53,BAX,0.95\n103,4193,581,MDM2,BAX,0.7\n104,581,60,BAX,ACTB,0.15\n",
    "weights.csv": "name;weight\nTP53;1,5\nMDM2;2\nBAX;2\nACTB;9\nEGFR;4\n",
    "matrix.csv": ",TP53,MDM2,ACTB\nTP53,1,0.98,-0.3\nMDM2,0.98,1,-0.2\nACTB,-0.3,-0.2,1\n",
    "named.graphml": '<graphml><key id="k" for="node" attr.name="name"/><graph edgedefault="undirected">'
    '<node id="0"><data key="k">Ann</data></node><node id="1"><data key="k">Bob</data></node>'
    '<edge source="0" target="1"/></graph></graphml>',
}
COMMANDS = """
independent path.txt --json --stats --threads 1 --time-limit 600 --checkpoint saved.json
independent path.txt --json --cover --no-header
independent path.clq --json --weighted
independent scores.csv --json --columns 4,5 --weights weights.csv --cover
info scores.csv --json
max scores.csv --json --columns symbol_a,symbol_b,score --threshold 0.9 --containing MDM2
matrix.csv --json --threshold 0.8
maximal named.graphml --json --labels name
generate planted 40 0.2 6 g.mtx --seed 1
ablate g.mtx path.txt --json --repeats 1
ablate g.mtx --json --repeats 1 --paper --switch top_k=16 --switch mcsa --time-limit 600
ablate g.mtx --json --repeats 1 -k 4 --algorithm sdegree --switch pre_core
ablate g.mtx --json --repeats 1 --distance 2 --algorithm mcsa --switch domination
ablate g.mtx --switch second_exit
independent path.txt --weighted
info scores.csv --columns symbol_a,absent
generate gnp 900 0.1 hard.clq
independent hard.clq --time-limit 0.05 -o unproved.txt
"""


def released(value, key=None):
    if key in VARYING and not (key == "seconds" and isinstance(value, dict)):
        return "..."
    if isinstance(value, dict):
        return {key: released(item, key) for key, item in sorted(value.items()) if key in KEYS.split()}
    if isinstance(value, list):
        return sorted(value) if key in (None, "vertices") else [released(item, key) for item in value]
    return value


for name, text in FILES.items():
    Path(name).write_text(text)
for command in COMMANDS.strip().splitlines():
    done = subprocess.run([sys.executable, "-m", "lazymc", *command.split()], capture_output=True, text=True)
    print(f"$ lazymc {command}: exit code {done.returncode}")
    for line in done.stdout.splitlines():
        print(json.dumps(released(json.loads(line))))
