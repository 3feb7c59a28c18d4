"""The mock test: start, one question at a time, then the review."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizgen.render.compose import instructions, item
from quizgen.study.mock import LENGTHS, STYLES, Mock
from quizgen.web.homework import marked_page
from quizgen.web.site import learner, posted_answers, site

pages = Blueprint("mock", __name__, url_prefix="/mock")
_MOST_LISTED = 10


def _found(mock_id: str) -> Mock:
    return Mock.find(site().db, mock_id) or abort(404, "There is no such test.")


@pages.get("")
def choose() -> str:
    mocks = Mock.recent(site().db, learner(), _MOST_LISTED)
    return render_template("mock_start.html", mocks=mocks, lengths=LENGTHS)


@pages.post("")
def start() -> ResponseReturnValue:
    style, length = request.form.get("style", ""), request.form.get("questions", 0, type=int)
    if style not in STYLES or length not in LENGTHS:
        abort(400, "Choose a style and a length.")
    mock = Mock.start(site().db, site().bank, learner(), style, length)
    return redirect(url_for(".question", mock_id=mock.id, number=1), 303)


@pages.route("/<mock_id>/<int:number>", methods=["GET", "POST"])
def question(mock_id: str, number: int) -> ResponseReturnValue:
    mock = _found(mock_id)
    questions = mock.paper.questions
    if not 1 <= number <= len(questions):
        abort(404, "There is no such question.")
    if request.method == "POST":
        return _save(mock, number)
    if not mock.seconds_left:
        return redirect(url_for(".review", mock_id=mock_id))
    shown = mock.key.illustrated(questions[number - 1])
    return render_template(
        "mock_question.html",
        mock=mock,
        number=number,
        asked=item(shown, number, solved=False),
        parts=shown.parts,
        answers=mock.answers,
        flagged=mock.flagged,
    )


def _save(mock: Mock, number: int) -> ResponseReturnValue:
    answers, go = posted_answers(mock.paper.questions[number - 1].parts), request.form.get("go")
    saved = mock.save(
        dict.fromkeys(answers, "") if go == "clear" else answers, "flag" in request.form
    )
    if go is None:  # saved in the background
        return {"saved": saved}, 200 if saved else 409
    if go == "finish":
        return redirect(url_for(".review", mock_id=mock.id), 303)
    after = request.form.get("go", number, type=int)
    return redirect(url_for(".question", mock_id=mock.id, number=after), 303)


@pages.route("/<mock_id>", methods=["GET", "POST"])
def review(mock_id: str) -> ResponseReturnValue:
    mock = _found(mock_id)
    if request.method == "POST":
        mock.finish()
        return redirect(url_for(".review", mock_id=mock_id), 303)
    if mock.seconds_left:
        rules = instructions(mock.key.scheme, mock.paper.parts)[1:]
        return render_template("mock_finish.html", mock=mock, rules=rules)
    return marked_page(mock.key, mock.marked())
