"""Matching the words that people write to codes."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

_PLAIN = str.maketrans({"å": "a", "ø": "o", "æ": "ae", "ö": "o", "ä": "ae", "é": "e"})
_BETWEEN_WORDS = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Equal for spellings that differ only in case, spacing, punctuation or å, ø and æ."""
    plain = unicodedata.normalize("NFKC", text).casefold().translate(_PLAIN)
    return _BETWEEN_WORDS.sub("", plain).replace("aa", "a").replace("oe", "o")


def quoted(value: object) -> str:
    """A cell's content, short and storable, for a message."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:59] + "…")


class Vocabulary:
    """Codes and their other names. A code goes before another entry's name."""

    def __init__(self, noun: str, names: Mapping[str, Iterable[str]]) -> None:
        self.noun = noun
        self.codes = frozenset(names)
        self._meanings: dict[str, set[str]] = {}
        for code in names:
            self._meanings.setdefault(fold(code), set()).add(code)
        taken = {"", *self._meanings}
        for code, others in names.items():
            for name in set(map(fold, others)) - taken:
                self._meanings.setdefault(name, set()).add(code)

    def find(self, text: str) -> str | None:
        """The code, or None if the text names none or several."""
        if text in self.codes:
            return text
        meanings = self._meanings.get(fold(text), ())
        return next(iter(meanings)) if len(meanings) == 1 else None

    def code(self, text: str) -> str:
        if (code := self.find(text)) is not None:
            return code
        if meanings := self._meanings.get(fold(text)):
            raise ValueError(f"{quoted(text)} may be {' or '.join(sorted(meanings))}. Write which.")
        known = ", ".join(sorted(self.codes)) or "none"
        raise ValueError(f"unknown {self.noun} {quoted(text)}. Known: {known}.")
