"""MkDocs hooks. The pages are written to be read in a checkout, and some link to files outside docs/."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Makes the changelog a page."""
    text = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "changelog.md", content=text))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    """The site has no copy of the source, so a link into it becomes its text."""

    def text_of(link: re.Match[str]) -> str:
        if not (ROOT / link[2]).exists():
            raise PluginError(f"a page links to {link[2]}, which does not exist")
        return link[1]

    markdown = markdown.replace("](../CHANGELOG.md", "](changelog.md")
    return re.sub(r"\[([^\]]+)\]\(\.\./([^)#]+)[^)]*\)", text_of, markdown)
