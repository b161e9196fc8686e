"""What the title of a column says about it."""

import re
from collections.abc import Sequence
from typing import Literal, TypeAlias

Role: TypeAlias = Literal["index", "key", "time", "relation", "weight", "score"]

_ROLES: dict[Role, str] = {
    "index": r"|unnamed[0-9]*|index|indexlevel[0-9]|row(names?|number|nr|num|id|index)?",
    "key": r"(edge|link|interaction|relation(ship)?|record|pair|event|su)?(id|key|no|nr|number)"
    r"|.*interactionid",
    "time": r"ts?|year|month|week|day|since|(created|updated)(at|on)?"
    r"|(start|end|unix)?(date|time)+(stamp|step)?s?",
    "relation": r"(edge|link|interaction|relation(ship)?)?(type|kind|label|class|category)|rel|predicate"
    r"|layer|interaction|relation(ship)?",
    "weight": r"w|(edge)?weights?|(combined)?score",
    "score": r"values?|r|rho|cor|corr|count|rating|prob|sim|.*(weight|score|correlation|similarity|strength"
    r"|confidence|probability|coefficient|frequency|pearson|spearman|jaccard|cosine)",
}
_TAIL = r"(node|vertex)?(id|name|label)?"
_END_TITLES = (
    ("source", "target"),
    (
        f"(node)?(source|src|from){_TAIL}|startid",
        f"(node)?(target|tgt|trg|dst|dest|destination|to){_TAIL}|endid",
    ),
)
_VERTEX = (
    r"(first|second|left|right|other)?(node|vertex|id|name|user|person|friend|follower|followee|followed|parent"
    r"|child|head|tail|start|end|origin|destination|sender|receiver|recipient|author|coauthor|actor|gene|protein"
    r"|citing|cited|ego|alter|neighbou?r|subject|object|item|word|from|to|source|target|first|second)s?(id|name)?"
)
# The word that two titles differ in. If a later one occurs too, as in V1, V2, V3, they are a mere series.
_TWINS = [
    marks.split()
    for marks in (
        *("1 2 3 0", "0 1 2", "a b c", "i j k", "u v", "x y z", "one two three", "first second third"),
        *("left right", "source target", "src dst", "from to", "head tail", "subject object", "parent child"),
        *("sender receiver", "sender recipient", "origin dest", "origin destination", "citing cited"),
        *("ego alter", "follower followee", "bait prey", "regulator target", "tf target", "ligand receptor"),
        *("caller callee", "payer payee", "buyer seller", "winner loser", "home away", "exporter importer"),
    )
]


def plain(title: str) -> str:
    return re.sub(r"[^a-z0-9]", "", title.lower())


def role_of(title: str) -> Role | None:
    """What a column holds if it is no end of the edges."""
    if not title.isascii() and not plain(title):  # a word in another script
        return None
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, plain(title))), None)


def falls_with_strength(title: str) -> bool:
    """Whether a column holds p-values or distances, of which the small ones mark the strong pairs."""
    pattern = r"(adj(usted)?)?[pqe]val(ue)?s?(adj)?|p|padj|fdr|dist|.*(distance|dissimilarity)"
    return re.fullmatch(pattern, plain(title)) is not None


def names_a_vertex(title: str) -> bool:
    return re.fullmatch(_VERTEX, plain(title)) is not None


def end_columns(titles: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are titled as the source and the target."""
    words = [plain(title) for title in titles]
    if any(word in title for title in words for word in ("source", "src", "from", "start")):
        for patterns in _END_TITLES:
            tails, heads = (
                [at for at, title in enumerate(words) if re.fullmatch(end, title)] for end in patterns
            )
            if tails and heads:
                return tails[0], heads[0]
    return None


def twin_columns(titles: Sequence[str]) -> set[tuple[int, int]]:
    """The pairs of columns, each rising, whose titles are a pair: "Gene A" and "Gene B", or head and tail."""
    places = {_words(title): at for at, title in reversed(list(enumerate(titles)))}
    pairs = set()
    for words, at in places.items():
        for index, word in enumerate(words):
            for _, other, *others in (marks for marks in _TWINS if marks[0] == word):
                twin, *kin = (
                    places.get((*words[:index], mark, *words[index + 1 :])) for mark in (other, *others)
                )
                if twin is not None and all(place is None for place in kin):
                    pairs.add((min(at, twin), max(at, twin)))
    return pairs


def _words(title: str) -> tuple[str, ...]:
    """In lower case. A letter that ends a usual title, as in nodea, is a word too."""
    words = [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+", title)]
    if words and words[-1][-1] in "abcijkuvxyz" and names_a_vertex(words[-1][:-1]):
        words[-1:] = words[-1][:-1], words[-1][-1]
    return tuple(words)


def are_known(titles: Sequence[str]) -> bool:
    """Whether some of them are usual titles, beyond those of one letter, which may well be names."""
    words = [title for title in titles if len(title) > 1]
    return bool(
        end_columns(words) or twin_columns(words) or any(role_of(w) not in (None, "index") for w in words)
    )
