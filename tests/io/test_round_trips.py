"""A graph that another library saves is read back the same, or else with a warning or a refusal."""

import random
from itertools import combinations

import igraph
import networkx
import pytest
from lazymc import GraphFormatError
from lazymc._io import load

NAMINGS = {
    "from 0": lambda vertex: vertex,
    "ids": lambda vertex: 7000 + 13 * vertex,
    "words": lambda vertex: f"gene{vertex}",
    "with spaces": lambda vertex: f"{'ABCDEFG'[vertex % 7]}nn L{vertex}",
}


def seeded(seed):
    """Its edges with their weights, which may be None."""
    chance = random.Random(seed)
    size, name = chance.choice([6, 12, 40]), chance.choice(list(NAMINGS.values()))
    pairs = sorted({(0, 1), *chance.sample(list(combinations(range(size), 2)), 2 * size)})
    if chance.random() < 0.5:
        pairs = [chance.choice([pair, pair[::-1]]) for pair in chance.sample(pairs, len(pairs))]
    weight = chance.choice(
        [lambda: None, lambda: chance.randint(1, 9), lambda: round(chance.uniform(0.1, 1), 3)]
    )
    return [(name(u), name(v), weight()) for u, v in pairs]


def as_columns(rows, titles):
    columns = dict(zip(titles, map(list, zip(*rows, strict=True)), strict=True))
    return {title: column for title, column in columns.items() if column[0] is not None}


def by_pandas(rows):
    pandas = pytest.importorskip("pandas")
    for titles in ("source", "target", "weight"), ("who", "whom", "n"), (0, 1, 2):
        frame = pandas.DataFrame(as_columns(rows, titles))
        for each in frame, frame.sample(frac=1, random_state=0), frame.reset_index():
            for options in (
                {},
                {"index": False},
                {"header": False},
                {"sep": ";", "decimal": ","},
                {"sep": "\t"},
            ):
                # Above numbers, the titles 0 and 1 are an edge like any other.
                if not (titles[0] == 0 and "index" in options and isinstance(rows[0][0], int)):
                    yield "g.csv", lambda path, each=each, options=options: each.to_csv(path, **options)
    yield "g.csv", networkx.to_pandas_adjacency(as_networkx(rows)).to_csv


def by_polars(rows):
    polars = pytest.importorskip("polars")
    for titles in ("from", "to", "score"), ("column_0", "column_1", "column_2"):
        frame = polars.DataFrame(as_columns(rows, titles))
        for each in frame, frame.with_row_index(), frame.with_row_index("id", 1):
            for options in {}, {"include_header": False}, {"separator": "\t"}, {"quote_style": "always"}:
                yield "g.csv", lambda path, each=each, options=options: each.write_csv(path, **options)
            if pytest.importorskip("pyarrow"):
                yield "g.parquet", each.write_parquet


def as_networkx(rows):
    return networkx.Graph([(u, v, {} if weight is None else {"weight": weight}) for u, v, weight in rows])


def by_networkx(rows):
    graph = as_networkx(rows)
    for writer in (
        "edgelist",
        "weighted_edgelist",
        "adjlist",
        "multiline_adjlist",
        "graphml",
        "gml",
        "gexf",
        "pajek",
    ):
        yield f"g.{writer}", lambda path, writer=writer: getattr(networkx, f"write_{writer}")(graph, path)
    for options in {"data": False}, {"delimiter": ","}, {"delimiter": "\t", "data": ["weight"]}:
        yield "g.txt", lambda path, options=options: networkx.write_edgelist(graph, path, **options)


def by_igraph(rows):
    weighted = rows[0][2] is not None
    graph = igraph.Graph.TupleList([(str(u), str(v), w) for u, v, w in rows], weights=weighted)
    graph.vs["label"] = graph.vs["id"] = graph.vs["name"]
    yield "g.net", graph.write_pajek
    del graph.vs["id"]
    yield "g.gml", graph.write_gml
    if " " not in graph.vs[0]["name"]:
        for writer in "ncol", "lgl":
            yield (
                f"g.{writer}",
                lambda path, w=writer: getattr(graph, f"write_{w}")(
                    path, weights="weight" if weighted else None
                ),
            )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("library", [by_pandas, by_polars, by_networkx, by_igraph])
def test_the_same_graph_comes_back_or_a_warning(tmp_path, library, seed):
    rows = seeded(seed)
    expected, outcomes = {frozenset((str(u), str(v))) for u, v, _ in rows}, []
    for name, write in library(rows):
        path, notes = tmp_path / name, []
        write(str(path))
        try:
            graph = load(path, note=notes.append)
        except GraphFormatError:
            outcomes.append(False)
            continue
        outcomes.append({frozenset(map(str, edge)) for edge in graph.edges()} == expected)
        assert outcomes[-1] or notes, path.read_bytes()[:300]
    assert 2 * sum(outcomes) > len(outcomes)
