"""What is declared in both languages agrees, and the core refuses a request that does not."""

from dataclasses import fields, make_dataclass

import pytest
from lazymc import Config
from lazymc._native import core
from lazymc._native.requests import NO_VERTICES, Best, Computation
from lazymc.maximum import MaxClique
from lazymc.results import Statistics

from tests.support import complete
from tests.support.requests import answer


def test_the_switches_have_the_same_names_and_values_in_both_presets():
    assert core.sample("default switches") == vars(Config())
    assert core.sample("paper switches") == vars(Config.paper())


def test_the_counters_have_the_same_names_and_types():
    counted = answer(complete(3), MaxClique("lazymc", Config(), NO_VERTICES, 9)).stats
    declared = {field.name: field.type for field in fields(Statistics)}
    types = {name: type(value) for name, value in counted.items()}
    assert (
        types
        | {
            "seconds": float,
            "threads": int,
        }
        == declared
    )


@pytest.mark.parametrize(
    ("given", "fault"),
    [
        ({}, "method is missing"),
        ({"method": "auto", "metod": "auto"}, "metod is unknown"),
        ({"method": 1}, "method has the wrong type"),
        ({"method": "best"}, "best is no known choice"),
    ],
)
def test_a_request_must_have_exactly_the_core_s_fields(given, fault):
    class Base(Computation, answer=Best):
        pass

    request = make_dataclass("HeuristicClique", given, bases=(Base,))(**given)
    with pytest.raises(ValueError, match=fault):
        answer(complete(3), request)
