import math
import tomllib
from pathlib import Path

import pytest

import quizgen
from quizgen import QuizgenError

CASES = tomllib.loads(Path(__file__).with_name("worked_examples.toml").read_text("utf-8"))["case"]
NC = {"H": "2.6 m", "e0": "0.8", "Cc": "0.28", "sigma0": "127 kPa", "dsigma": "46.5 kPa"}
CREEP = NC | {"Ca": "0.02", "t1": "1.5 year", "t2": "5 year"}
OC = {"H": "4 m", "e0": 1, "Cc": 0.3, "Cr": 0.05, "sigma0": "100 kPa", "sigmap": "150 kPa"}
LAYER = {"H": "6 m", "drainage": "double", "cv": "2 m^2/year"}


def without(givens, *names):
    return {name: value for name, value in givens.items() if name not in names}


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['template']}-{case['find']}")
def test_worked_example(cli, case):
    pairs = [f"{name}={value}" for name, value in case["given"].items()]
    flags = ["--find", case["find"], "--unit", case["unit"], "--json"]
    result = cli("solve", case["template"], *pairs, *flags).json
    answer = case.get("published") or case["computed"]
    assert result["low"] <= answer <= result["high"]
    assert result["value"] == pytest.approx(answer, rel=0.015 if "published" in case else 0.002)
    assert result["steps"][-1]["value"] == pytest.approx(result["value"], rel=1e-3)


@pytest.mark.parametrize(
    ("change", "millimetres"),
    [
        ({"sigmap": "100 kPa", "dsigma": "100 kPa"}, 600 * math.log10(2)),
        ({"dsigma": "50 kPa"}, 100 * math.log10(1.5)),
        (
            {"sigmap": "0.15 MPa", "dsigma": "150 kPa"},
            100 * math.log10(1.5) + 600 * math.log10(5 / 3),
        ),
    ],
)
def test_all_three_stress_histories(change, millimetres):
    assert quizgen.solve("oc-settlement", OC | change).value == pytest.approx(millimetres)


def test_a_case_needs_only_its_own_givens():
    givens = without(OC, "Cc", "sigmap") | {"OCR": 1.5, "dsigma": "40 kPa"}
    assert quizgen.solve("oc-settlement", givens).value == pytest.approx(100 * math.log10(1.4))


def test_a_root_search_serves_where_there_is_no_closed_form():
    givens = without(OC, "sigmap") | {"dsigma": "100 kPa", "Sc": "92.57 mm"}
    solution = quizgen.solve("oc-settlement", givens, find="sigmap")
    assert solution.value == pytest.approx(150, rel=1e-4)
    assert any("try values" in step.reason for step in solution.part.steps)


def test_an_unknown_shared_by_several_laws_is_found_by_trial():
    givens = without(CREEP, "Cc") | {"S_total": "70.22 mm"}
    solution = quizgen.solve("secondary-settlement", givens, find="Cc")
    assert solution.value == pytest.approx(0.28, rel=1e-3)
    assert solution.part.steps[-1].value == pytest.approx(0.28, rel=1e-3)


@pytest.mark.parametrize(("Tv", "percent"), [(0.284, 60), (0, 0), (40, 100)])
def test_degree_at_the_edges_of_the_two_formulas(Tv, percent):
    assert quizgen.solve("degree-at-time", {"Tv": Tv}).value == pytest.approx(percent, abs=0.3)


@pytest.mark.parametrize(
    ("percent", "table"), [(10, 0.00785), (50, 0.197), (60, 0.286), (95, 1.129)]
)
def test_the_range_covers_the_textbook_table(percent, table):
    part = quizgen.solve("degree-at-time", {"U": f"{percent} %"}, find="Tv").part
    assert part.low <= table <= part.high


def test_the_range_covers_thirty_day_months():
    givens = {"U1": "50 %", "t1": "7 month", "U2": "90 %"}
    part = quizgen.solve("time-ratio", givens, find="t2", unit="day").part
    assert part.low <= 210 * 0.848 / 0.197 <= part.high


def test_the_range_widens_for_a_rounded_stress_ratio_but_stops_at_five_percent():
    wider = quizgen.solve("nc-settlement", NC | {"dsigma": "21 kPa"}).part
    assert wider.low <= 2600 * 0.28 / 1.8 * math.log10(1.17) <= wider.high  # 148/127 is 1.165
    capped = quizgen.solve("nc-settlement", NC | {"dsigma": "3 kPa"})
    assert 0.95 * capped.value <= capped.part.low < capped.part.high <= 1.05 * capped.value


def test_older_units():
    givens = NC | {"H": "10 ft", "sigma0": "1.2 kg/cm2", "dsigma": "6 t/m2"}
    inches = 120 * 0.28 / 1.8 * math.log10(1.5)
    assert quizgen.solve("nc-settlement", givens, unit="in").value == pytest.approx(inches)


@pytest.mark.parametrize(
    ("template", "givens", "find", "words"),
    [
        ("nc-settlement", without(NC, "Cc", "H"), "Sc", ["missing H (thickness) and Cc"]),
        ("nc-settlement", without(NC, "dsigma"), "dsigma", ["missing Sc"]),
        ("drainage-ratio", {"t1": "3 year", "drainage1": "single"}, "t2", ["missing drainage2"]),
        ("drainage-ratio", {"drainage1": "double"}, "Hdr1", ["missing H"]),
        ("degree-at-time", LAYER | {"U": "120 %"}, "t", ["U = 120 %", "not physical"]),
        ("degree-at-time", LAYER | {"U": "100 %"}, "t", ["U = 100 %", "not physical"]),
        ("degree-at-time", LAYER | {"U": "50"}, "t", ["write 50 %"]),
        ("nc-settlement", NC | {"H": "-2 m"}, "Sc", ["H = -2 m", "thickness"]),
        ("secondary-settlement", CREEP | {"t2": "1 year"}, "Ss", ["t2 is before t1"]),
        ("time-ratio", {"U1": "50 %", "t1": "9 day", "U2": "30 %"}, "t_extra", ["not physical"]),
        ("oc-settlement", OC | {"sigmap": "80 kPa", "dsigma": "9 kPa"}, "Sc", ["sigmap = 80 kPa"]),
        ("settlement-from-void-ratio", {"H": "5 m", "e0": 0.8, "ef": 0.9}, "Sc", ["ef = 0.9"]),
        (
            "settlement-forecast",
            {"S_final": "9 cm", "S1": "10 cm", "t1": "1 year", "t2": "2 year"},
            "S2",
            ["S1 = 10 cm", "not physical"],
        ),
        ("degree-at-time", LAYER | {"t": "1 year", "U": "90 %"}, "Tv", ["contradict", "U = 90 %"]),
        ("nc-settlement", NC | {"H": "2.6"}, "Sc", ["H=2.6", "needs a unit"]),
        ("nc-settlement", NC | {"H": "2.6 kPa"}, "Sc", ["H=2.6 kPa", "a length"]),
        ("nc-settlement", NC | {"cc": "1"}, "Sc", ["have no 'cc'", "Cc"]),
        ("nc-settlement", NC, "H", ["H is given"]),
        (
            "oc-settlement",
            without(OC, "sigma0") | {"dsigma": "40 kPa", "Sc": "14.61 mm"},
            "sigma0",
            ["more than one answer", "sigma0 = 100.0 kPa"],
        ),
        ("degree-at-time", LAYER | {"drainage": "both"}, "U", ["single, double or seam"]),
        ("nc-setlement", NC, "Sc", ["did you mean 'nc-settlement'"]),
    ],
)
def test_bad_givens_are_named(template, givens, find, words):
    with pytest.raises(QuizgenError) as refusal:
        quizgen.solve(template, givens, find=find)
    assert all(word in str(refusal.value) for word in words), refusal.value


def test_spare_givens_that_agree_are_accepted():
    givens = LAYER | {"t": "1 year", "U": "53.2 %"}
    assert quizgen.solve("degree-at-time", givens, find="Tv").value == pytest.approx(2 / 9)


def test_an_unusual_value_is_worked_with_a_warning():
    solution = quizgen.solve("nc-settlement", NC | {"H": "2.6 mm"})
    assert solution.value == pytest.approx(0.0548, rel=1e-3)
    assert solution.warnings == ("H = 2.6 mm is unusual; check the units",)


def test_steps_read_as_a_textbook_prints_them():
    _, law, change = quizgen.solve("nc-settlement", NC).part.steps
    assert law.latex == (
        r"S_c = \frac{C_c\,H}{1 + e_0} \log_{10}\left(\frac{\sigma'_0 + \Delta\sigma'}{\sigma'_0}"
        r"\right) = \frac{0.28 \times 2.6}{1 + 0.8} \times \log_{10}\left(\frac{127 + 46.5}{127}"
        r"\right) = 0.05480\;\mathrm{m}"
    )
    assert change.latex.endswith(r"= 54.80\;\mathrm{mm}")


def test_a_rearranged_law_is_shown_before_and_after():
    step = quizgen.solve("degree-at-time", LAYER | {"U": "90 %"}, find="t", unit="year").part.steps[
        -1
    ]
    assert step.premise == r"T_v = \frac{c_v\,t}{H_{dr}^{2}}"
    assert step.chain[0] == r"= \frac{T_v\,H_{dr}^{2}}{c_v}"


def test_a_half_rounds_up():
    givens = {"t1": "225 day", "drainage1": "single", "drainage2": "double"}
    assert str(quizgen.solve("drainage-ratio", givens, unit="day").part.answer) == "56.3"


def test_a_value_typed_without_quotes_is_joined_to_its_unit(cli):
    run = cli("solve", "settlement-from-void-ratio", "H=5", "m", "e0=1", "ef=0.9")
    assert "Answer: 250 mm" in run.out


def test_bad_input_exits_2_with_nothing_on_standard_output(cli):
    run = cli("solve", "nc-settlement", "H=2 m", "--json")
    assert (run.code, run.out) == (2, "")
    assert "missing" in run.err


def test_the_answer_comes_in_the_unit_of_a_like_given():
    solution = quizgen.solve(
        "drainage-ratio", {"t1": "8 yr", "drainage1": "double", "drainage2": "single"}
    )
    assert (solution.value, solution.part.unit) == (32, "year")


def test_another_template_that_fits_is_named():
    with pytest.raises(QuizgenError, match=r"missing S_final.*try the template early-forecast"):
        quizgen.solve("settlement-forecast", {"S1": "80 mm", "t1": "4 yr", "t2": "9 yr"})


def test_the_final_stress_may_be_given():
    givens = without(NC, "dsigma") | {"sigmaf": "173.5 kPa"}
    assert quizgen.solve("nc-settlement", givens).value == pytest.approx(54.8, abs=0.05)


def test_no_degree_above_100_percent_is_accepted():
    assert quizgen.solve("degree-at-time", {"Tv": 9}).part.high == 100
