"""The one way that numbers and intervals are written: 60.8% (57.5 to 64.1)."""

from collections.abc import Sequence
from math import isfinite

from analysis.results import Figure

UNKNOWN = "–"
CANNOT = "Cannot be estimated"
ACRONYMS = {"dhs", "ena", "mics", "muac", "smart", "unicef", "who"}


def number(value: float, decimals: int = 1, *, signed: bool = False) -> str:
    if not isfinite(value):
        return UNKNOWN
    text = f"{abs(value):,.{decimals}f}"
    if not text.strip("0.,"):
        return text
    return ("−" if value < 0 else "+" if signed else "") + text


def count(value: float) -> str:
    return number(value, 0)


def counted(value: float, one: str = "child", many: str = "children") -> str:
    return f"{count(value)} {one if value == 1 else many}"


def percent(value: float, decimals: int = 1) -> str:
    """`value` is already a percentage."""
    return number(value, decimals) + "%" if isfinite(value) else UNKNOWN


def p_value(value: float) -> str:
    return "< 0.001" if value < 0.001 else number(value, 3)


def limits(figure: Figure, decimals: int = 1, *, signed: bool = False) -> str:
    if not (isfinite(figure.low) and isfinite(figure.high)):
        return "no interval"
    return f"{number(figure.low, decimals, signed=signed)} to {number(figure.high, decimals, signed=signed)}"


def card_interval(figure: Figure, decimals: int = 1, *, signed: bool = False) -> str:
    """The line under a headline figure."""
    if not figure.known:
        return ""
    return f"95% CI {limits(figure, decimals, signed=signed)}" if isfinite(figure.low) else "No interval can be given"


def with_interval(figure: Figure, decimals: int = 1, *, unit: str = "%", signed: bool = False) -> str:
    if not figure.known:
        return UNKNOWN
    return f"{number(figure.estimate, decimals, signed=signed)}{unit} ({limits(figure, decimals, signed=signed)})"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def title_of(file_stem: str) -> str:
    """A report's title from the name of its file: kabul_smart gives "Kabul SMART"."""
    words = file_stem.replace("_", " ").split()
    return capitalised(" ".join(word.upper() if word.lower() in ACRONYMS else word for word in words))


def in_sentence(name: str) -> str:
    """A heading's words as they stand within a sentence: without the capital, unless they start with an acronym."""
    return name if name[:2].isupper() else name[:1].lower() + name[1:]


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
