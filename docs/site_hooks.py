"""MkDocs hooks that put the README, the changelog, the examples and the notebooks on the site.

Links are written to work in the repository. Here they are turned to the site's pages.
"""

import json
import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]
PATTERNS = ("README.md", "CHANGELOG.md", "CITATION.cff", "examples/**/*", "notebooks/*.ipynb")
LANGUAGES = {".py": "python", ".yaml": "yaml", ".cff": "yaml"}
# A block of code is matched first, so that nothing inside it is taken for a link.
CODE_OR_LINK = re.compile(r"```.*?```|`[^`\n]*`|\[([^\[\]]*)\]\(([^)#:]+)(#[^)]*)?\)", re.DOTALL)


def outside_pages() -> dict[str, str]:
    """Return the page for each file outside docs/, by its path in the repository."""
    pages = {}
    for pattern in PATTERNS:
        for path in ROOT.glob(pattern):
            name = path.relative_to(ROOT).as_posix()
            if path.suffix in LANGUAGES:
                pages[name] = f"{name}.md"
            elif path.suffix in (".md", ".ipynb"):
                pages[name] = f"{name.removesuffix(path.suffix)}.md"
    return pages | {"README.md": "index.md"}


def as_markdown(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    if path.suffix in LANGUAGES:
        return f"# {path.name}\n\n```{LANGUAGES[path.suffix]}\n{text}```\n"
    if path.suffix == ".ipynb":
        forms = {"markdown": "{}", "code": "```python\n{}\n```"}
        cells = json.loads(text)["cells"]
        return "\n\n".join(
            forms[cell["cell_type"]].format("".join(cell["source"])) for cell in cells
        )
    return text


def on_files(files, config):
    for source, page in outside_pages().items():
        files.append(File.generated(config, page, content=as_markdown(ROOT / source)))
    return files


def on_page_markdown(markdown, page, config, files):
    pages, here = outside_pages(), page.file.src_uri
    source = next((name for name in pages if pages[name] == here), f"docs/{here}")

    def relink(match: re.Match) -> str:
        text, target, anchor = match.groups("")
        if not target:
            return match[0]
        path = posixpath.normpath(posixpath.join(posixpath.dirname(source), target))
        if path not in pages and not path.startswith("docs/"):
            return text  # A folder, or another file that only a clone has.
        there = pages.get(path, path.removeprefix("docs/"))
        return f"[{text}]({posixpath.relpath(there, posixpath.dirname(here) or '.')}{anchor})"

    return CODE_OR_LINK.sub(relink, markdown)
