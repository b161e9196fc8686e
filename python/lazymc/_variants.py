"""What an ablation can vary: the algorithms and switches of each question, and the requests they make."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from difflib import get_close_matches
from typing import Any, TypeAlias

from ._data.checks import clique_size, one_of, whole_number
from ._native.requests import NO_VERTICES, UNBOUNDED, Search
from .config import REPLACED_BY, Config
from .distance import MaxDistanceClique
from .kcliques import KCliques
from .maximal import MaximalCliques
from .maximum import MaxClique

Values: TypeAlias = dict[str, Any]
"""The algorithm, under "algorithm", and the value of each switch."""

_PIVOT_RULES = ("greedybb", "greedybb-tx", "greedybb-nx", "tomita")
_K_SWITCHES = {field.name: field.default for field in fields(KCliques) if field.type is bool}
# The values that are tried when a switch that is neither on nor off is named alone.
_SWEEPS: Mapping[str, Sequence[object]] = {
    "density_threshold": (0.1, 0.3, 0.5, 0.7, 0.9, 1.0),
    "prepopulate": ("must", "all", "none"),
    "hash_threshold": (0, 16, 256),
    "top_k": (1, 16, 128),
}


@dataclass(frozen=True)
class _Question:
    algorithms: Sequence[str]
    """The default comes first."""
    switches: Values
    """As they are by default."""
    paper: Values
    """What the paper sets otherwise."""
    tuned: Sequence[str]
    """The algorithms on which the switches act."""
    experiment: Sequence[str]
    """The switches that are tried when none is named."""
    request: Callable[[str, Values], Search[Any]]


def _maximum() -> _Question:
    return _Question(
        algorithms=("lazymc", "mcsa", "pattabiraman", "carraghan-pardalos"),
        switches=vars(Config()),
        paper=vars(Config.paper()),
        tuned=("lazymc",),
        experiment=("early_exit", "second_exit"),
        request=lambda algorithm, switches: MaxClique(algorithm, Config(**switches), NO_VERTICES, UNBOUNDED),
    )


def _distance(distance: int) -> _Question:
    return _Question(
        algorithms=("auto", "mcsa"),
        switches={"domination": True},
        paper={"algorithm": "mcsa"},
        tuned=("auto", "mcsa"),
        experiment=("domination",),
        request=lambda algorithm, switches: MaxDistanceClique(
            distance, algorithm == "mcsa", Config(**switches)
        ),
    )


def _maximal() -> _Question:
    return _Question(
        algorithms=("auto", *_PIVOT_RULES),
        switches={},
        paper={"algorithm": "greedybb"},
        tuned=(),
        experiment=(),
        request=lambda algorithm, _: MaximalCliques(algorithm=algorithm),
    )


def _k_cliques(k: int) -> _Question:
    return _Question(
        algorithms=("auto", "pivot", "bitcol", "sdegree"),
        switches=_K_SWITCHES,
        paper={"algorithm": "bitcol", "shortcuts": False},
        tuned=("bitcol", "sdegree"),
        experiment=("pre_list", "pre_core,pre_list", "simd"),
        request=lambda algorithm, switches: KCliques(k, k, algorithm, **switches),
    )


def requests_of(
    switches: Sequence[str], paper: bool, algorithm: str | None, k: int | None, distance: int | None
) -> dict[str, Search[Any]]:
    """The request of each setting, by its name. The baseline comes first. The arguments are `ablate`'s."""
    question = _question(
        [algorithm, *(switch.removeprefix("algorithm=") for switch in switches)], k, distance
    )
    paper = paper or not switches
    base = {"algorithm": question.algorithms[0]} | question.switches | (question.paper if paper else {})
    if algorithm is not None:
        base["algorithm"] = one_of("algorithm", algorithm, question.algorithms)
    if not switches:
        switches = question.experiment if base["algorithm"] in question.tuned else ["algorithm"]

    is_published = paper and base["algorithm"] in question.tuned
    settings = {base["algorithm"] + " (paper)" * is_published: base}
    for switch in switches:
        for changes in _changes(switch, base, question):
            _check_effect(changes, base, question)
            settings[",".join(map(_change_name, changes.items()))] = base | changes
    return {
        name: question.request(values["algorithm"], {key: values[key] for key in question.switches})
        for name, values in settings.items()
    }


def _question(names: Sequence[str | None], k: int | None, distance: int | None) -> _Question:
    if k is not None and distance is not None:
        raise ValueError("k and distance ask different questions: give one of them")
    if k is not None:
        return _k_cliques(clique_size("k", k))
    if distance is not None:
        return _distance(min(whole_number("distance", distance, 1), 2**32 - 1))
    for name in filter(None, names):
        if name in ("pivot", "bitcol", "sdegree") or _split(name.split(",")[0])[0] in _K_SWITCHES:
            raise ValueError(f"{name} belongs to counting k-cliques: give k")
    return _maximal() if any(name in _PIVOT_RULES for name in names) else _maximum()


def _split(part: str) -> tuple[str, str | None]:
    """The name of a switch, which may be spelt as its command-line flag is, and its value if it has one."""
    name, equals, value = part.partition("=")
    name = name.strip().replace("-", "_")
    if name.startswith("no_") and not equals:
        return name.removeprefix("no_"), "off"
    return "density_threshold" if name == "phi" else name, value.strip() if equals else None


def _changes(switch: str, base: Values, question: _Question) -> list[Values]:
    """The settings that one switch stands for. The parts of "a,b" change together."""
    settings: list[Values] = [{}]
    for part in switch.split(","):
        name, text = ("algorithm", part) if part in question.algorithms else _split(part)
        if name not in base:
            known = [*question.switches, *question.algorithms]
            close = "".join(f" (did you mean {word!r}?)" for word in get_close_matches(name, known, n=1))
            raise ValueError(f"there is no switch {part!r}{close}; this question has {', '.join(known)}")
        values = [value for value in _values(name, text, base[name], question) if value != base[name]]
        if not values:
            raise ValueError(f"{part} changes nothing: the baseline is already so")
        settings = [changes | {name: value} for changes in settings for value in values]
    return settings


def _values(name: str, text: str | None, usual: object, question: _Question) -> Iterator[object]:
    if name == "algorithm":
        yield from question.algorithms if text is None else [one_of(name, text, question.algorithms)]
    elif isinstance(usual, bool):
        word = None if text is None else one_of(name, text.lower(), ("on", "off", "true", "false"))
        yield not usual if word is None else word in ("on", "true")
    elif text is None and name in _SWEEPS:
        yield from _SWEEPS[name]
    else:
        kind: Callable[[str], object] = type(usual)
        try:
            yield kind(text or "")
        except ValueError:
            raise ValueError(f"{name} needs a value, as in {name}={usual}") from None


def _check_effect(changes: Values, base: Values, question: _Question) -> None:
    """A switch with nothing to act on would pass for a technique that makes no difference."""
    values = base | changes
    for name in sorted(changes.keys() - {"algorithm"}):
        if values["algorithm"] not in question.tuned:
            raise ValueError(
                f"{name} has no effect on {values['algorithm']!r}: "
                f"choose the algorithm {' or '.join(map(repr, question.tuned))}"
            )
        if name in REPLACED_BY and values[REPLACED_BY[name]]:
            raise ValueError(
                f"{name} has no effect while {REPLACED_BY[name]} is on, as it is by default: "
                "start from the paper preset (--paper, or paper=True)"
            )


def _change_name(change: tuple[str, object]) -> str:
    """As the user would give it."""
    name, value = change
    if name == "algorithm":
        return str(value)
    return f"{name}={('on' if value else 'off') if isinstance(value, bool) else value}"
