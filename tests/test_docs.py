"""Every command and example in the README and docs runs as printed."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?:`([^`\n]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_page(cli, page):
    ran = 0
    for file, language, text in BLOCK.findall(page.read_text("utf-8")):
        if language in ("toml", "csv") and file:
            Path(file).parent.mkdir(exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, {})
            ran += 1
        elif language == "sh":
            for line in text.replace("python run.py", "quizgen").splitlines():
                if line != "quizgen test":
                    run = cli(*shlex.split(line)[1:])
                    assert run.code == 0, (line, run.out, run.err)
                    ran += 1
    assert ran


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
