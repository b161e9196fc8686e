"""Fill the marked parts of Markdown pages from the data file of measurements.

What stands between `<!-- bench: NAME -->` and `<!-- /bench -->` is replaced. NAME is one of:

    SUITE...            the speed-ups of these suites
    ablations SUITE...  their settings beside their baselines
    others              the speed-ups of the suites that no marker of any page names
    threads, memory     those measurements of every suite
    growth              the worst questions on each family of that suite
    headline            the README's table
    plot                the page's speed-ups as a picture, written beside the page
    setups              the versions and machines behind the page's figures
"""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from bench.report import charts, summaries
from bench.report.growth import GROWTH, growth_table
from bench.report.measurements import Measurement
from bench.report.ratios import ONE_THREAD
from bench.report.summaries import Job, Setups
from bench.report.text import markdown

_MARKED = re.compile(
    r"^(<!-- bench: ([^\n]+?) -->\n)((?:(?!<!-- bench: ).)*?)^(<!-- /bench -->)", re.M | re.S
)
_KEYWORDS = ("ablations", "others", "threads", "memory", "headline", "plot", "setups")


def filled(
    pages: Sequence[Path], measurements: Sequence[Measurement], suites: Collection[str]
) -> dict[Path, str]:
    """The new text of each page, and of each plot. `suites` are the names that a marker may use."""
    texts = {page: page.read_text(encoding="utf-8") for page in pages}
    markers = {page: _markers(page, text, suites) for page, text in texts.items()}
    named = {word for names in markers.values() for name in names for word in name.split()}
    jobs, setups, files = summaries.jobs_of(measurements), Setups(measurements), {}
    for page, names in markers.items():
        chosen = {name: _chosen(name, jobs, named) for name in names}
        shown = [job for some in chosen.values() for job in some]
        contents = {name: _table(name, some, shown, setups) for name, some in chosen.items()}
        if "plot" in names and (speeds := [job for job in shown if _kind(job) == "speed"]):
            image = page.with_suffix(".svg")
            files[image] = charts.svg(summaries.chart(speeds))
            contents["plot"] = f"![The speed-up on each case of each job]({image.name})"
        files[page] = _replaced(texts[page], contents)
    return files


def _markers(page: Path, text: str, suites: Collection[str]) -> list[str]:
    matches = list(_MARKED.finditer(text))
    if not matches or len(matches) != len(re.findall(r"^<!-- bench: ", text, re.M)):
        raise ValueError(f"{page}: expected pairs of <!-- bench: NAME --> and <!-- /bench --> lines")
    for match in matches:
        if unknown := [word for word in match[2].split() if word not in (*suites, *_KEYWORDS)]:
            line = text.count("\n", 0, match.start()) + 1
            raise ValueError(f"{page}:{line}: there is no suite named {unknown[0]}")
    return [match[2] for match in matches]


def _kind(job: Job) -> str:
    if job.counted[0].verdict:
        return "ablations"
    return {"": "memory", ONE_THREAD: "threads", GROWTH: "growth"}.get(job.beside, "speed")


def _chosen(marker: str, jobs: Sequence[Job], named: Collection[str]) -> list[Job]:
    words = marker.split()
    if marker in ("threads", "memory", "growth"):
        return [job for job in jobs if _kind(job) == marker]
    of_kind = [job for job in jobs if _kind(job) == ("ablations" if words[0] == "ablations" else "speed")]
    if marker == "others":
        return [job for job in of_kind if job.suite not in named]
    return (
        of_kind if marker == "headline" else [job for word in words for job in of_kind if job.suite == word]
    )


def _table(marker: str, jobs: Sequence[Job], shown: Sequence[Job], setups: Setups) -> str:
    if marker == "setups":
        table = setups.table(shown)
    elif marker == "headline":
        table = summaries.headline_table(jobs)
    else:
        special = {
            "memory": summaries.memory_table,
            "ablations": summaries.ablation_table,
            "growth": growth_table,
        }
        table = special.get(marker.split()[0], summaries.speed_table)(jobs, setups)
    return markdown(table) if table.rows else "" if marker == "others" else "Not measured."


def _replaced(text: str, contents: dict[str, str]) -> str:
    def part(match: re.Match[str]) -> str:
        content = contents[match[2]]
        return match[1] + f"\n{content}\n\n" * bool(content) + match[4]

    return _MARKED.sub(part, text)
