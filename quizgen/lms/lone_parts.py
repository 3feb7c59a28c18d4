"""Each part of a question as a question of its own, for a system that draws them separately."""

from collections.abc import Sequence
from dataclasses import replace

from quizgen.papers.key import Key
from quizgen.questions.question import Question
from quizgen.questions.reworking import with_working


def lone_parts(key: Key, variants: Sequence[Question], number: int) -> dict[str, list[Question]]:
    """The variants of each part, by the part's old label. The new ones count on from `number`."""
    return {
        part.label: [_alone(key, question, index, f"Q{number + index}") for question in variants]
        for index, part in enumerate(variants[0].parts)
    }


def _alone(key: Key, question: Question, index: int, label: str) -> Question:
    part = replace(question.parts[index], label=label)
    alone = replace(question, parts=(part,))
    # Its solution can no longer borrow the results of earlier parts.
    return with_working(key.template(alone.template), alone) if len(question.parts) > 1 else alone
