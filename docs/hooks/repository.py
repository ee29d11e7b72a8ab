"""An MkDocs hook that brings the README, and the files that the pages link to, into the site.

The pages are written to be read in the repository, so their links may lead out of docs/.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[2]
DOCS, README = ROOT / "docs", ROOT / "README.md"
# Files of these kinds are shown as pages. Others, such as data, are offered as they are.
LANGUAGES = {".py": "python", ".c": "c", ".cff": "yaml", ".toml": "toml", ".txt": "", "": ""}
# Code comes first, so that `starts[job](...)` in it is not taken for a link.
CODE_OR_LINK = re.compile(r"(?s:```.*?```)|`[^`]*`|\]\((?!\w+:)(?P<target>[^)#]+)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    files.append(File.generated(config, _address(README), abs_src_path=str(README)))
    for page in [README, *DOCS.glob("*.md")]:
        for match in CODE_OR_LINK.finditer(page.read_text("utf-8")):
            if match["target"]:
                _add((page.parent / match["target"]).resolve(), files, config)
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    if page.file.abs_src_path is None:
        return markdown
    folder = Path(page.file.abs_src_path).parent

    def convert(match: re.Match[str]) -> str:
        if match["target"]:
            return f"]({_address((folder / match['target']).resolve())}"
        # In a table, GitHub needs a bar in code to be escaped, and MkDocs would show the backslash.
        return match[0] if match[0].startswith("```") else match[0].replace(r"\|", "|")

    return CODE_OR_LINK.sub(convert, markdown)


def _address(path: Path) -> str:
    """Where a file or folder of the repository is in the site."""
    if path == README:
        return "index.md"
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    address = f"repository/{path.relative_to(ROOT).as_posix()}"
    return f"{address}.md" if path.is_dir() or path.suffix in LANGUAGES else address


def _add(path: Path, files: Files, config: MkDocsConfig) -> None:
    address = _address(path)
    if not path.exists() or files.get_file_from_path(address):
        return  # MkDocs itself reports a link that leads nowhere
    if path.is_dir():
        children = sorted(path.glob("[!._]*"))
        for child in children:
            _add(child, files, config)
        here = posixpath.dirname(address)
        links = (f"- [{item.name}]({posixpath.relpath(_address(item), here)})" for item in children)
        body = "\n".join(links)
    elif path.suffix in LANGUAGES:
        body = f"````{LANGUAGES[path.suffix]}\n{path.read_text('utf-8')}\n````"
    else:
        files.append(File.generated(config, address, abs_src_path=str(path)))
        return
    title = path.relative_to(ROOT).as_posix()
    files.append(File.generated(config, address, content=f"# {title}\n\n{body}\n"))
