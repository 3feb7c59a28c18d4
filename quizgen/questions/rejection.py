"""Draws that are thrown away, and why."""

from collections import Counter


class Rejected(Exception):
    """`reason` is the same for all draws with that fault; `detail` is about this one."""

    def __init__(self, place: str, reason: str, detail: str = "") -> None:
        self.place, self.reason, self.detail = place, reason, detail


class Rejections:
    def __init__(self) -> None:
        self.counts: Counter[tuple[str, str]] = Counter()
        self._details: dict[tuple[str, str], str] = {}

    def add(self, rejected: Rejected) -> None:
        self.counts[rejected.place, rejected.reason] += 1
        self._details.setdefault((rejected.place, rejected.reason), rejected.detail)

    def commonest(self) -> tuple[str, str]:
        """The place and the cause. Missing the situation picked is routine, so it comes last."""
        place, reason = max(self.counts, key=lambda key: (key[0] != "situations", self.counts[key]))
        detail = self._details[place, reason]
        return place, reason + (f" (for example, {detail})" if detail else "")
