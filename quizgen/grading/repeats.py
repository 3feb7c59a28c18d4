"""One submission for each student, where a sheet has several."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from quizgen.errors import QuizgenError, listed, suggestion
from quizgen.grading.submission import Query, Sheet, Submission
from quizgen.papers.roster import id_key

POLICIES = ("latest", "first")
DATE_ORDERS = ("dmy", "mdy")


def without_repeats(sheet: Sheet, policy: str, date_order: str | None) -> Sheet:
    """By the sheet's attempt numbers or times if it has them, else by its order."""
    for word, known in ((policy, POLICIES), (date_order or "dmy", DATE_ORDERS)):
        if word not in known:
            raise QuizgenError(f"unknown choice '{word}'{suggestion(word, known)}")
    groups: dict[tuple[str, str], list[Submission]] = {}
    for each in sheet.submissions:
        label = next(iter(each.answers)) if sheet.is_partial else ""
        groups.setdefault((id_key(each.student.id), label), []).append(each)
    orders = [date_order] if date_order else _possible_orders(sheet.submissions)
    kept: dict[str, Submission] = {}
    queries = list(dict.fromkeys(sheet.queries))
    for (student, label), group in groups.items():
        rivals = [each for each in group if not each.is_empty] or group[:1]
        chosen = _choose(rivals, policy, orders)
        if len(rivals) > 1:
            lines = listed(str(each.line) for each in rivals)
            cause = f"repeated on lines {lines}; the {policy}, on line {chosen.line}, counts"
            queries.append(Query(cause, chosen.student.id, label))
        earlier = kept[student].answers if student in kept else {}
        kept[student] = replace(chosen, answers={**earlier, **chosen.answers})
    return Sheet(list(kept.values()), queries)


def late_work(sheet: Sheet, due: datetime | None, date_order: str | None) -> Iterator[Query]:
    """It is marked all the same. A sheet's times are taken to be in the deadline's zone."""
    orders = [date_order] if date_order else _possible_orders(sheet.submissions)
    for each in (each for each in sheet.submissions if due and each.time):
        with suppress(QuizgenError):
            if due and any(_moment(each, order) > due.replace(tzinfo=None) for order in orders):
                yield Query(
                    f"'{each.time}' may be after the deadline; marked as usual", each.student.id
                )


def _choose(rivals: Sequence[Submission], policy: str, orders: Sequence[str]) -> Submission:
    pick = max if policy == "latest" else min
    if len({each.attempt for each in rivals} - {0}) == len(rivals):
        return pick(rivals, key=lambda each: each.attempt)
    if len(rivals) == 1 or not all(each.time for each in rivals):
        return pick(rivals, key=lambda each: each.line)
    winners = [pick(rivals, key=lambda each: (_moment(each, order), each.line)) for order in orders]
    if winners[0] is not winners[-1]:
        times = listed(f"'{each.time}'" for each in rivals)
        raise QuizgenError(
            f"which of {times} is later depends on whether the day or the month comes first; "
            "say with --date-order dmy or --date-order mdy",
            place=f"line {rivals[-1].line}",
        )
    return winners[0]


def _possible_orders(submissions: Sequence[Submission]) -> Sequence[str]:
    for each in submissions:
        found = re.match(r"(\d\d?)[/.-](\d\d?)[/.-]", each.time)
        if found and max(int(found[1]), int(found[2])) > 12:
            return ["dmy" if int(found[1]) > 12 else "mdy"]
    return DATE_ORDERS


def _moment(submission: Submission, order: str) -> datetime:
    from dateutil import parser

    day_first = order == "dmy" and not re.match(r"\d{4}", submission.time)
    try:
        return parser.parse(submission.time, dayfirst=day_first, ignoretz=True)
    except (ValueError, OverflowError):
        cause = f"'{submission.time}' is not a time, so the repeats cannot be put in order"
        raise QuizgenError(cause, place=f"line {submission.line}") from None
