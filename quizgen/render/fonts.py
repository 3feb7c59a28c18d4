"""Saying which font is missing, when a name is in a script that none installed can print."""

import unicodedata
from collections.abc import Iterable

from quizgen.render.typst_writer import BEYOND_BUILT_IN_FONTS, can_print

_NOTO_NAMES = {"Cjk": "CJK", "Hiragana": "JP", "Katakana": "JP", "Hangul": "KR"}


def missing_fonts(texts: Iterable[str]) -> list[str]:
    examples: dict[str, tuple[str, str]] = {}
    for text in texts:
        for character in BEYOND_BUILT_IN_FONTS.findall(text):
            if character.isalpha():
                script = unicodedata.name(character, "?").split()[0].capitalize()
                examples.setdefault(script, (character, text))
    return [
        f"no installed font has {script} letters, so '{text}' will not print properly; "
        f"install one such as Noto Sans {_NOTO_NAMES.get(script, script)} and run this again"
        for script, (character, text) in examples.items()
        if not can_print(character)
    ]
