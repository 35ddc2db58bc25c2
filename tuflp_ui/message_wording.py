"""The core's messages in a planner's words: a field's label for a key, and a name for an id.

The core writes for the terminal too, where `max_dcs` is what one types. It puts the user's own
words in double quotes, so keys are looked for only outside those. All of it is plain text.
"""

import re
from collections.abc import Iterator

from tuflp_core.model import NOUNS, TABLES, Network, Sites
from tuflp_ui import rule_wording, wording

# Names of rules and columns that have no label, or one that means little away from its table.
PHRASES = {
    "change_limits": "limits on openings and closures",
    "current_dc": "current DC",
    "dc_products": "DC limits by product",
    "min_throughput": "minimum throughputs",
    "one_off_costs": "one-off costs",
    "rates.max_distance": "the rates' longest distances",
    "rates.min_distance": "the rates' shortest distances",
}


def _labels() -> Iterator[tuple[str, str]]:
    """A key of one word, such as "unit", is left alone: it is a word of the sentence as well."""
    for table in TABLES.values():
        for column, spec in table.columns.items():
            yield f"{table.name}.{column}", spec.label
    for key, label in rule_wording.LABELS.items():
        if "_" in key:
            yield key, label


def _quoted(label: str) -> str:
    """Without its unit of distance, which the message has beside the figure."""
    return "“" + re.sub(r" \([^()]*\{distance\}\)", "", label) + "”"


WORDS = {key: _quoted(label) for key, label in _labels()} | PHRASES
KEY = "|".join(map(re.escape, sorted(WORDS, key=len, reverse=True)))
METHOD = "|".join(wording.METHODS)

USERS_WORDS = re.compile(r'"([^"\n]*)"')
KEYS = re.compile(rf"\b(?:{KEY})\b")
# Keys in brackets, after words that say the same: "direct lanes (direct, direct_rate)".
_NAME = "|".join([KEY, *TABLES])
KEYS_ASIDE = re.compile(rf" \((?:{_NAME})(?:, (?:{_NAME}))*\)")
NAMED_METHOD = re.compile(rf"\bThe method ({METHOD})\b")
OTHER_METHODS = re.compile(rf"(?<=\bUse )(?:{METHOD})(?:(?:,| or) (?:{METHOD}))*\b")
NOUN_BEFORE = re.compile(rf"\b({'|'.join(NOUNS.values())})s? \(?$", re.IGNORECASE)
TABLE_OF_NOUN = {noun.lower(): table for table, noun in NOUNS.items()}
LIST_GOES_ON = (", ", " and ")


def for_planners(message: str, network: Network | None = None) -> str:
    """Such as 'Raise “Most DCs” from 4 to 5', for "Raise max_dcs from 4 to 5".

    Without the `network`, ids stay as they are.
    """
    # Our words and the user's take turns, and ours are the first and the last.
    parts = USERS_WORDS.split(message)
    said = []
    table = ""
    for ours, theirs in zip(parts[::2], parts[1::2], strict=False):
        if ours not in LIST_GOES_ON:
            noun = NOUN_BEFORE.search(ours)
            table = TABLE_OF_NOUN[noun[1].lower()] if noun else ""
        label = theirs if network is None else _site_label(theirs, table, network)
        said += [_without_keys(ours), f'"{label}"']
    return "".join([*said, _without_keys(parts[-1])])


def _without_keys(words: str) -> str:
    words = KEYS_ASIDE.sub("", words)
    words = NAMED_METHOD.sub(lambda found: wording.METHODS[found[1]], words)
    words = OTHER_METHODS.sub(lambda found: _method_titles(found[0]), words)
    return KEYS.sub(lambda found: WORDS[found[0]], words)


def _method_titles(methods: str) -> str:
    return re.sub(METHOD, lambda found: wording.METHODS[found[0]], methods)


def _site_label(word: str, table: str, network: Network) -> str:
    """Unless the sentence names the `table`, a word that could mean two things stays as it is."""
    if not table and _is_other_word(word, network):
        return word
    tables: list[Sites] = [getattr(network, name) for name in ([table] if table else NOUNS)]
    labels = {sites.labels[sites.positions[word]] for sites in tables if word in sites.positions}
    return labels.pop() if len(labels) == 1 else word


def _is_other_word(word: str, network: Network) -> bool:
    """Whether it is a product, a size or a mode."""
    sizes = () if network.sizes is None else network.sizes.size
    modes = () if network.rates is None else network.rates.mode
    return word in network.products or word in sizes or word in modes
