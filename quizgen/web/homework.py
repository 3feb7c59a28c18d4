"""A student's own homework, reached by their private link."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizgen.grading.marks import Script
from quizgen.papers.key import Key
from quizgen.render.compose import instructions, item
from quizgen.render.results import marked_items
from quizgen.study.homework import Homework
from quizgen.web.site import posted_answers, site

pages = Blueprint("homework", __name__)


def marked_page(key: Key, script: Script, name: str = "") -> str:
    maxima = {n: marks for n, marks in script.paper.maxima.items() if n in script.marks}
    items = list(marked_items(key, script))
    return render_template(
        "marked.html", key=key, script=script, maxima=maxima, items=items, name=name
    )


def _found(token: str) -> Homework:
    found = (each for each in site().homework if token in each.papers)
    return next(found, None) or abort(
        404, "This link is not known. Check that all of it was copied."
    )


@pages.get("/h/<token>")
def paper(token: str) -> str:
    homework = _found(token)
    key, work = homework.key, homework.work(token)
    student = work.paper.student
    if homework.shows_solutions(work):
        return marked_page(key, homework.script(work), student.name or student.id)
    attempts_left = homework.attempts_left(work)
    return render_template(
        "homework.html",
        key=key,
        work=work,
        attempts_left=attempts_left,
        answers=work.saved if attempts_left else work.counted,
        verdicts=homework.between_attempts(work),
        rules=instructions(key.scheme, work.paper.parts),
        questions=[
            (item(key.illustrated(question), number, solved=False), question.parts)
            for number, question in enumerate(work.paper.questions, start=1)
        ],
    )


@pages.post("/h/<token>")
def save(token: str) -> ResponseReturnValue:
    homework = _found(token)
    answers = posted_answers(homework.papers[token].parts)
    saved = homework.save(token, answers, request.form.get("attempt", type=int))
    if "attempt" not in request.form and "go" not in request.form:  # saved in the background
        return {"saved": saved}, 200 if saved else 409
    if not saved:
        abort(409, "This homework is closed, so that was not saved. Your earlier answers stand.")
    return redirect(url_for(".paper", token=token), 303)
