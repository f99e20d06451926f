"""What the values of a coded column mean."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from analysis.intake.code_words import DEATH_HEADINGS, NEGATIONS, UNANSWERED, UNANSWERED_CODES, WORDS
from analysis.intake.column import Column
from analysis.intake.mapping import Kind
from analysis.intake.roles import meanings_for
from analysis.intake.words import fold, words

MISSING = "missing"
MOST_VALUES = 50  # a column with more holds no codes
_RARE, _ALL_RARE = 0.02, 0.05  # the share of rows that one stray code may have, and all of them together
_WHOLE = re.compile(r"0*(\d+)(?:[.,]0*)?")
_LEGEND = re.compile(r"(\d+) ?[=:] ?([^\d=:,;/)\]]+)")
_ONE_TWO = {
    "sex": ("male", "female"),
    "position": ("lying", "standing"),
    "oedema": ("yes", "no"),
    "outcome": ("yes", "no"),
}
# Letters whose meaning depends on the letter beside them: (letter, beside) -> meaning.
_PAIRS = {
    "sex": {
        **{("m", "f"): "male", ("m", "h"): "female", ("m", "v"): "female", ("h", "f"): "male", ("h", "m"): "male"},
        **{("h", "v"): "female", ("v", "m"): "male", ("v", "h"): "male", ("v", "f"): "male"},
        **{("g", "b"): "female", ("b", "g"): "male", ("g", "f"): "male"},
    },
    "position": {
        **{("c", "d"): "lying", ("d", "c"): "standing", ("d", "p"): "lying", ("p", "d"): "standing"},
        **{("a", "p"): "lying", ("p", "a"): "standing", ("t", "l"): "standing"},
        **{("c", "a"): "lying", ("a", "c"): "standing"},
    },
}


@dataclass(frozen=True)
class Coded:
    """A column of codes, for one role."""

    role: str
    kind: Kind
    heading: str
    column: Column

    def tally(self) -> dict[str, int]:
        """How many rows have each value, commonest first."""
        counts: Counter[str] = Counter()
        for text, count, blank in zip(self.column.shown, self.column.counts.tolist(), self.column.blank, strict=True):
            if not blank:
                counts[text] += count
        return dict(counts.most_common())

    def stated(self, given: Mapping[str, str]) -> dict[str, str]:
        """The user's meanings by the file's own spellings. A labelled value answers to its number and to its label."""
        alike = {plain_code(value): meaning for value, meaning in given.items()}
        pairs = zip(self.column.values[1:], self.column.shown[1:], strict=True)
        found = {
            text: given.get(text) or alike.get(plain_code(text)) or alike.get(plain_code(value))
            for value, text in pairs
        }
        return {text: meaning for text, meaning in found.items() if meaning}

    def meanings(self, given: Mapping[str, str]) -> dict[str, str]:
        """The meaning of each value that the user or the data settle."""
        tally, stated = self.tally(), self.stated(given)
        worded = {text: meaning for text in list(tally)[: 4 * MOST_VALUES] if (meaning := self._by_words(text))}
        usual = self._by_custom({text: count for text, count in tally.items() if text not in worded}, worded)
        if any(stated.get(text, meaning) not in (meaning, MISSING) for text, meaning in usual.items()):
            usual = {}  # the user has shown that the file does not follow the custom
        found = {**usual, **worded, **stated}
        unknown = {text: count for text, count in tally.items() if text not in found}
        # Oedema and death are rare themselves, so a rare code may be the one that means them.
        rare_meaning = {"oedema": "yes", "outcome": meanings_for(self.role, self.kind)[0]}.get(self.role)
        rows = sum(tally.values())
        if rows >= 10 and sum(unknown.values()) <= max(2, _ALL_RARE * rows) and rare_meaning in (None, *found.values()):
            found |= {text: MISSING for text, count in unknown.items() if count <= max(1, _RARE * rows)}
        return {text: found[text] for text in {**tally, **stated} if text in found}

    def _by_words(self, text: str) -> str | None:
        parts = [word for word in words(text) if not word.isdecimal()]
        legend = {number: said for number, said in _LEGEND.findall(self.heading)}
        parts = parts or words(legend.get(plain_code(text), ""))
        phrase, allowed = " ".join(parts), meanings_for(self.role, self.kind)
        vocabulary = {meaning: WORDS[self.role][meaning] for meaning in allowed}
        if "died" in allowed and DEATH_HEADINGS.intersection(words(self.heading)):
            vocabulary["died"] |= WORDS["oedema"]["yes"]
            vocabulary["survived"] |= WORDS["oedema"]["no"]
        if exact := [meaning for meaning, known in vocabulary.items() if phrase in known]:
            return exact[0]
        if any(f" {answer} " in f" {phrase} " for answer in UNANSWERED) or (
            not parts and plain_code(text) in UNANSWERED_CODES
        ):
            return MISSING
        if self.role == "oedema" and set(text) == {"+"}:
            return "yes"
        within = {
            meaning
            for meaning, known in vocabulary.items()
            if known.intersection(word for word in parts if len(word) > 1)
        }
        if NEGATIONS.intersection(parts) or (self.role == "oedema" and within == {"yes", "no"}):
            return "no" if self.role == "oedema" and "yes" in within else None
        return within.pop() if len(within) == 1 else None

    def _by_custom(self, tally: Mapping[str, int], worded: Mapping[str, str]) -> dict[str, str]:
        """Figures and letters, which mean something only beside the column's other values."""
        counts: Counter[str] = Counter()
        for text, count in self.tally().items():
            if worded.get(text) != MISSING:
                counts[plain_code(text)] += count
        rows = counts.total()
        common = {code for code, count in counts.items() if count > _RARE * rows and (count > 1 or rows < 20)}
        custom = self._figures(counts, common) | self._letters(counts, common)
        return {text: custom[plain_code(text)] for text in tally if plain_code(text) in custom}

    def _figures(self, counts: Counter[str], common: set[str]) -> dict[str, str]:
        figures = {code for code in common if code.isdecimal()} or {code for code in counts if code.isdecimal()}
        first, second = _ONE_TWO[self.role]
        if self.role == "outcome" and self.kind == "mortality":
            is_death = DEATH_HEADINGS.intersection(words(self.heading)) and figures <= {"0", "1"}
            return {"1": "died", "0": "survived"} if is_death else {}
        if first == "yes" and "0" in figures:
            return {"1": "yes", "0": "no"} if figures <= {"0", "1"} and not self._too_many(counts) else {}
        if not figures <= {"1", "2"} or self._too_many(counts):
            return {}
        # A column of nothing but 1 could as well be coded 0 and 1.
        alone = self.role == "sex" and set(counts) == {"1"} and counts["1"] >= 10
        return {} if alone else {"1": first, "2": second}

    def _too_many(self, counts: Counter[str]) -> bool:
        """In a survey, most children cannot have oedema."""
        return self.role == "oedema" and self.kind == "survey" and counts["1"] > max(len(self.column.codes) / 2, 3)

    def _letters(self, counts: Counter[str], common: set[str]) -> dict[str, str]:
        pairs, found = _PAIRS.get(self.role, {}), {}
        for letter in (code for code in counts if len(code) == 1):
            beside = {pairs[letter, other] for other in common if (letter, other) in pairs}
            beside = beside or {pairs[letter, other] for other in counts if (letter, other) in pairs}
            if len(beside) == 1 and (letter in common or len(common) < 2):
                found[letter] = beside.pop()
        if self.role == "sex" and not {"h", "v", "f"} & set(counts):
            spanish = {"sexo", "genero"} & set(words(self.heading)) or {"hombre", "mujer", "homem", "mulher"} & set(
                counts
            )
            found |= {} if spanish else {"m": "male"}
        return found


def plain_code(text: str) -> str:
    """ "01" and "1.0" are 1, and "M" is "m"."""
    text = fold(text.strip())
    return whole[1] if (whole := _WHOLE.fullmatch(text[:100])) else text.rstrip(".")
