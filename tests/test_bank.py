"""What must hold of every template in the bank."""

import json
import math
import os
import re
import subprocess
import sys
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

import pytest
from by_hand.printed import solve_printed

import quizgen

TEMPLATES = [listing.id for listing in quizgen.list_templates() if listing.numeric]
MENTAL = [each.id for each in quizgen.list_templates() if each.numeric and each.no_calculator]
CHARTS = [
    *("taylor-plot", "casagrande-plot", "indices-from-curve", "preconsolidation-from-curve"),
    *("isochrone-chart", "degree-chart"),
]
CALCULATOR = {name: getattr(math, name) for name in ("sqrt", "log10", "exp", "sin", "pi")}
each_template = pytest.mark.parametrize("template", TEMPLATES)


@cache
def drawn(template, kind, count=12):
    questions = quizgen.draw_questions(template, seed=1, count=count, kind=kind)
    return [question.to_json() for question in questions]


def parts(template, kind):
    return [part for question in drawn(template, kind) for part in question["parts"]]


def scale(unit):
    found = re.match(r"10\^(-?\d+)", unit)
    return 10 ** int(found[1]) if found else 1


def option_values(part):
    return [float(option.split()[0]) for option in part["options"]]


@each_template
def test_the_key_follows_from_the_printed_text(template):
    for question in drawn(template, "nat") + drawn(template, "mcq"):
        for part, expected in zip(question["parts"], solve_printed(question), strict=True):
            expected /= scale(part["unit"])
            assert part["low"] <= expected <= part["high"], question["stem"]
            if template not in CHARTS:
                assert abs(part["value"] - expected) <= 0.5001 * 10 ** -part["decimals"]


@pytest.mark.parametrize("template", MENTAL)
def test_a_form_for_no_calculator_has_a_round_answer(template):
    for question in quizgen.draw_questions(template, seed=1, count=10, calculator=False):
        part, expected = question.to_json()["parts"][-1], solve_printed(question.to_json())[-1]
        assert part["value"] * scale(part["unit"]) == pytest.approx(expected, rel=2e-4)
        assert len(f"{part['value']:f}".replace(".", "").strip("0")) <= 3


@pytest.mark.parametrize("template", [each for each in TEMPLATES if each not in CHARTS])
def test_the_range_is_between_one_and_a_half_and_five_percent(template):
    for question in drawn(template, "nat"):
        for part, expected in zip(question["parts"], solve_printed(question), strict=True):
            key = expected / scale(part["unit"])
            assert 0.9499 * key <= part["low"] <= 0.98501 * key
            assert 1.01499 * key <= part["high"] <= 1.0501 * key
            assert 0 <= part["decimals"] <= 3


@each_template
def test_a_calculator_gives_each_printed_result_to_its_last_digit(template):
    for part in parts(template, "nat"):
        for step in (step for step in part["steps"] if step["arithmetic"]):
            typed = eval(step["arithmetic"], {"ln": math.log, **CALCULATOR})
            digits, power = re.search(
                r"= (-?[\d.]+)(?: \\times 10\^\{(-?\d+)\})?[^=]*$", step["latex"]
            ).groups()
            printed = Decimal(f"{digits}e{power or 0}")
            assert Decimal(f"{typed:.12g}").quantize(printed, ROUND_HALF_UP) == printed
            assert step["value"] == float(printed) == pytest.approx(typed, rel=5.1e-4)
            assert not re.search(r"\.\d*(99999|00000)\d*[1-9]", step["latex"])
        last = part["steps"][-1]["value"] / scale(part["unit"])
        assert abs(last - part["answer"]) <= 0.5001 * 10 ** -part["decimals"]


@each_template
def test_options_are_distinct_and_alike_and_one_is_right(template):
    for part in parts(template, "mcq"):
        values = option_values(part)
        accepted = [part["low"] <= value <= part["high"] for value in values]
        assert accepted == [letter == part["answer"] for letter in "ABCD"]
        assert len(set(values)) == 4
        assert len({re.sub(r"^\d+|\d", "", option) for option in part["options"]}) == 1
        assert len({len(option.split()[0].partition(".")[2]) for option in part["options"]}) == 1


@pytest.mark.parametrize("template", ["nc-settlement", "degree-at-time", "drainage-ratio"])
def test_neither_letter_nor_rank_gives_the_key_away(template):
    sample = [question["parts"][0] for question in drawn(template, "mcq", 300)]
    letters = Counter(part["answer"] for part in sample)
    ranks = Counter(sum(value < part["low"] for value in option_values(part)) for part in sample)
    for counts in (letters, ranks):
        assert len(counts) == 4
        assert all(50 <= count <= 100 for count in counts.values())


def test_wrong_options_come_from_slips():
    sample = parts("nc-settlement", "mcq")
    from_ln = [
        (p, s) for p in sample for s in p["slips"] if s["option"] and s["slip"] == "ln-for-log"
    ]
    assert from_ln
    for part, slip in from_ln:
        printed = option_values(part)["ABCD".index(slip["option"])]
        assert printed == pytest.approx(part["value"] * math.log(10), rel=0.01)


def test_both_over_consolidated_cases_are_drawn():
    two_terms = {"two terms" in json.dumps(question) for question in drawn("oc-settlement", "nat")}
    assert two_terms == {True, False}


def test_the_bank_covers_the_syllabus():
    concepts = [each for each in quizgen.list_templates() if not each.numeric]
    assert len(TEMPLATES) >= 50 and len(MENTAL) >= 12 and len(concepts) >= 15


def test_a_seed_gives_the_same_questions_in_any_process():
    command = [
        sys.executable,
        "-m",
        "quizgen",
        "show",
        *TEMPLATES,
        "--seed=1",
        "--as=mcq",
        "--json",
    ]
    for hash_seed in ("1", "2"):
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        run = subprocess.run(command, env=environment, capture_output=True, check=True)
        assert json.loads(run.stdout) == [drawn(template, "mcq")[0] for template in TEMPLATES]


def test_list(cli):
    listed = cli("list", "--topic", "drainage", "--json").json
    assert {each["topic"] for each in listed} == {"drainage"}
    assert all(set(each) >= {"id", "title", "topic", "level", "numeric"} for each in listed)
    assert "did you mean 'drainage'" in cli("list", "--topic", "drainge").err


def test_a_console_without_greek_gets_it_spelt_out():
    command = [sys.executable, "-m", "quizgen", "show", "nc-settlement"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert b"log10((sigma'0 + Deltasigma')/sigma'0)" in run.stdout
