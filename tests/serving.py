"""A real `quizgen serve` process on this computer, and a homework set for it."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass

from conftest import read_csv, write_csv

import quizgen

SPEC = """title = "Homework 5 <b>"
{terms}
[[section]]
templates = ["nc-settlement", "settlement-at-time", "load-transfer", "fill-on-profile"]
"""


def make_set(folder, terms=""):
    """Returns each student's right answers, by label."""
    folder.mkdir(exist_ok=True)
    (folder / "spec.toml").write_text(SPEC.format(terms=terms))
    roster = write_csv(
        folder / "r.csv", [["id", "name"], ["007", "Anita Rao"], ["008", "<i>Bo</i>"]]
    )
    quizgen.make_papers(folder / "spec.toml", out=folder, roster=roster, seed="sesame", force=True)
    return {
        paper["student"]: {
            p["label"]: str(p["answer"]) for q in paper["questions"] for p in q["parts"]
        }
        for paper in json.loads((folder / "key.json").read_text())["papers"]
    }


@dataclass
class Server:
    process: subprocess.Popen
    address: str
    instructor: str
    links: dict


@contextmanager
def serving(data, homework=None):
    command = [sys.executable, "-m", "quizgen", "serve", "--port", "0", "--data", str(data)]
    with subprocess.Popen(
        command + [str(homework)] * bool(homework), stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            said = "".join(process.stdout.readline() for _ in range(3 if homework else 1))
            addresses = re.findall(r"http://\S+", said)
            rows = read_csv(homework / "links.csv") if homework else []
            yield Server(
                process, addresses[0], addresses[-1], {r["student"]: r["link"] for r in rows}
            )
        finally:
            process.kill()
