import re

import pytest

import quizgen

SOUND = """
title = "Flow through a sample"
topic = "permeability"
level = 1
stem = 'A sample << L >> long, with $k$ = << k >>, is under a head of << head >>.'
laws = ["darcy"]

[quantity]
L = { meaning = "length", symbol = 'L', unit = "m" }
head = { meaning = "head", symbol = 'h', unit = "m" }
k = { meaning = "permeability", symbol = 'k', unit = "m/s" }
v = { meaning = "velocity", symbol = 'v', unit = "m/s", usual = "v < 1 m/s" }

[law.darcy]
why = "Flow is laminar."
equation = "v = k * head / L"
slips = ["inverted"]

[slip.inverted]
swap = { head = "L", L = "head" }
feedback = "The gradient is head over length."

[given]
L = { from = 10, to = 20, step = 1, unit = "cm" }
head = { from = 30, to = 90, step = 5, unit = "cm" }
k = { from = 1, to = 9, step = 0.5, unit = "10^-5 m/s" }

[[ask]]
text = "Find the discharge velocity."
find = "v"
"""


def written(folder, *changes):
    text = SOUND
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (folder / "flow.toml").write_text(text, encoding="utf-8")
    return folder / "flow.toml"


def test_a_new_subject_needs_no_python(cli, tmp_path):
    assert cli("check", written(tmp_path), "--draws", 30).code == 0
    givens = {"L": "0.2 m", "head": "50 cm", "k": "4e-5 m/s"}
    assert quizgen.solve("flow", givens, bank=tmp_path).value == pytest.approx(1e-4)


def test_the_built_in_bank_is_sound():
    reports = quizgen.check_templates(draws=4)
    assert len(reports) > 12
    assert [str(fault) for report in reports for fault in report.faults] == []


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        (["level = 1", "levle = 1"], "", "did you mean 'level'"),
        (["level = 1", "level = 7"], "level", "less than or equal to 3"),
        (["step = 5", "stp = 5"], "given.head", "did you mean 'step'"),
        (["from = 30", "from = 300"], "given.head", "is above 'to'"),
        (['laws = ["darcy"]', 'laws = ["darcey"]'], "laws[1]", "did you mean 'darcy'"),
        (['["darcy"]', '["darcy(H1)"]'], "laws[1]", "has no H"),
        (["k * head / L", "k * head"], "law.darcy.equation", "dimensions differ"),
        (["k * head / L", "k * log10(head)"], "law.darcy.equation", "must be a pure number"),
        (['5, unit = "cm"', '5, unit = "kPa"'], "given.head", "wrong dimension"),
        (['find = "v"', 'find = "v"\nunit = "m"'], "ask[1].unit", "wrong dimension"),
        (["<< L >>", "<< length >>"], "stem", "is not a given"),
        (["<< L >>", "not very"], "ask[1].find", "needs L, which the text never prints"),
        (["level = 1", 'level = 1\nrequire = "head > 8.1 * L"'], "require", "low acceptance"),
        (["level = 1", 'level = 1\nrequire = "head < L"'], "require", "no usable draw"),
        (
            ["to = 20", "to = 10", "to = 90", "to = 30", "to = 9,", "to = 2,"],
            "given",
            "too few distinct",
        ),
        (["10^-5 m/s", "m/s"], "ask[1]", "implausible value v ="),
        (['head = "L", L = "head"', 'k = "1.01 * k"'], "ask[1]", "'inverted' cannot be told"),
        (["$k$", r"$\frac{k$"], "stem", "braces"),
        (["$k$", "$k_a_b$"], "stem", "does not typeset"),
        (["$k$", "$k"], "stem", "never closed"),
        (["$k$", r"$\input{secret}$"], "stem", "not an allowed command"),
        (["$k$", r"$\text{#read(1)}$"], "stem", "does not typeset"),
    ],
)
def test_a_fault_is_reported_with_file_and_field(cli, tmp_path, changes, field, cause):
    run = cli("check", written(tmp_path, *changes).name, "--draws", 30)
    assert run.code != 0
    assert f"flow.toml: {field}" in run.out and cause in run.out, run.out


@pytest.mark.parametrize(
    "code", ["open('ran', 'w')", "__import__('os').mkdir('ran')", "k.__class__", "[k for k in L]"]
)
def test_a_template_cannot_run_code(cli, tmp_path, code):
    for changes in (["k * head / L", code], ["<< L >>", f"<< L >> << {code} >>".replace("'", '"')]):
        assert cli("check", written(tmp_path, *changes)).code != 0
    assert not (tmp_path / "ran").exists()


def test_a_users_names_hide_the_built_in_ones_from_their_templates_only(tmp_path):
    (tmp_path / "quantities.toml").write_text(
        "[quantity]\nH = { meaning = 'a force', unit = 'kN' }"
    )
    givens = {"H": "5 m", "e0": 1, "ef": 0.9}
    assert quizgen.solve("settlement-from-void-ratio", givens, bank=tmp_path).value == 250


def test_new_starts_a_sound_template_and_overwrites_nothing(cli, tmp_path):
    assert cli("new", "mine").code == 0
    assert cli("new", "copy", "--like", "piezometer").code == 0
    assert cli("check", "my_bank", "--draws", 10).code == 0
    assert "mine" in cli("list", "--bank", "my_bank").out
    assert "already exists" in cli("new", "mine").err
    assert cli("new", "../up").code == 2


ANGLE = """title = "Rankine"
topic = "walls"
level = 1
stem = "A sand has a friction angle of << phi >>."
laws = "rankine"
quantity.phi = { meaning = "angle", unit = "degree", physical = "0 < phi < 60 degree" }
quantity.Ka = { meaning = "active coefficient" }
law.rankine = { why = "The wall is smooth.", equation = "Ka = tan(45 degree - phi / 2)^2" }
given.phi = { from = 25, to = 40, step = 0.5, unit = "degree" }
ask = { text = "Find the active coefficient.", find = "Ka" }
"""


def test_angles_are_in_degrees_and_one_with_no_unit_is_caught(cli, tmp_path):
    (tmp_path / "wall.toml").write_text(ANGLE)
    assert cli("check", "wall.toml", "--draws", 10).code == 0
    solution = quizgen.solve("wall", {"phi": "30°"}, bank=tmp_path)
    assert solution.value == pytest.approx(1 / 3)
    assert solution.part.steps[-1].arithmetic == "tan((45 * pi / 180) - (30 * pi / 180) / 2)**2"
    assert quizgen.solve("wall", {"Ka": "1/3"}, find="phi", bank=tmp_path).value == pytest.approx(
        30
    )
    (tmp_path / "wall.toml").write_text(
        re.sub(', unit = "degree"| degree"', lambda m: '"' * (m[0][0] == " "), ANGLE)
    )
    assert "too large for radians" in cli("check", "wall.toml", "--draws", 10).out
