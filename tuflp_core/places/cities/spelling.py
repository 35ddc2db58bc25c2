"""One key for the many ways to type a place's name."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

# Letters that Unicode does not take apart into a plain one and an accent. The line break between
# two names gets spaces, so that the first and last word of each stand between spaces too.
_LETTERS = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i"}
_LETTERS |= {"ħ": "h", "ə": "a", "&": " and ", "\n": " \n "}
# Words that are written in several ways, each with the one that a key has.
_WORDS = {"saint": "st", "sainte": "st", "ste": "st", "sankt": "st", "sint": "st"}
_WORDS |= {"ft": "fort", "mt": "mount", "sta": "santa", "sto": "santo", "cd": "ciudad"}
_WORDS |= {"pto": "puerto", "hts": "heights", "gral": "general", "twp": "township"}


@lru_cache(maxsize=1 << 16)
def key(name: str) -> str:
    """Without accents, case, spaces or punctuation, and with one form of St, Ft and the like."""
    return keys_of([name.replace("\n", " ")])[0]


def keys_of(names: Sequence[str]) -> list[str]:
    """The `key` of many one-line names, in a few passes over them all."""
    text = unicodedata.normalize("NFKD", "\n".join(names)).casefold()
    for character in set(text):
        if character in _LETTERS:
            text = text.replace(character, _LETTERS[character])
        elif "\u02b0" <= character <= "\u036f":  # accents, and letters that stand for them
            text = text.replace(character, "")
        elif not character.isalnum():
            text = text.replace(character, " ")
    text = f" {text} "
    for word, usual in _WORDS.items():
        text = text.replace(f" {word} ", f" {usual} ")
    return text.replace(" ", "").split("\n") if names else []
