"""The meaning of saved and dealt work, checked by listing the cliques that it stands for."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from lazymc._run.pieces.remainder import Remainder
from lazymc._run.pieces.work import deal, is_empty, join

SIZE = 9


def subsets(vertices):
    return (frozenset(some) for size in range(len(vertices) + 1) for some in combinations(vertices, size))


def covered(order, work):
    """The cliques of the complete graph that this work stands for, with their multiplicities."""
    order = np.asarray(order)
    roots = [([root], np.arange(root + 1, len(order))) for span in work[0] for root in range(*span)]
    cliques = Counter(
        some.union(order[chosen].tolist())
        for chosen, candidates in roots + work[1]
        for some in subsets(order[candidates].tolist())
    )
    del cliques[frozenset()]
    return cliques


def random_order(chance, size):
    return np.array(chance.sample(range(SIZE), size), np.uint32)


def random_work(chance, size):
    roots = [(root, root + 1) for root in range(size) if chance.random() < 0.6]
    pieces = []
    for _ in range(chance.randint(0, 4)):
        ranks = np.array(chance.sample(range(size), chance.randint(0, size)), np.uint32)
        pieces.append(tuple(np.split(ranks, [chance.randint(0, 2)])))
    return join([(roots, pieces)])


def test_saved_work_stands_for_the_same_cliques_under_any_later_orders():
    chance = random.Random(0)
    for _ in range(200):
        order = random_order(chance, chance.randint(0, SIZE))
        work = random_work(chance, len(order))
        expected = covered(order, work)
        for _ in range(3):
            planned = random_order(chance, chance.randint(SIZE - 2, SIZE))
            order, work = Remainder.of(work, order, SIZE).under(planned)
            kept = set(planned.tolist())
            expected = Counter({clique: times for clique, times in expected.items() if clique <= kept})
            assert sorted(order) == sorted(planned)
            assert covered(order, work) == expected


def test_an_unchanged_plan_gets_its_order_back():
    order = np.array([4, 2, 7, 0, 5, 1], np.uint32)
    work = [(0, 2), (3, 4)], []
    again, left = Remainder.of(work, order, SIZE).under(order)
    assert (again.tolist(), left) == (order.tolist(), work)


@pytest.mark.parametrize("hands", [1, 2, 3, 50])
def test_dealing_neither_loses_nor_repeats_a_clique(hands):
    chance = random.Random(hands)
    for _ in range(30):
        rest = work = random_work(chance, SIZE)
        shares = []
        while not is_empty(rest):
            share, rest = deal(rest, hands)
            assert not is_empty(share)
            shares.append(share)
        assert covered(range(SIZE), join(shares)) == covered(range(SIZE), work)
