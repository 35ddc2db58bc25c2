import random

import pytest
from hypothesis import given, settings, strategies as st

from tests.support.forms import Writer, facts_of, random_facts
from tuflp_core.io import Upload, read, survey


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_any_mix_of_forms_reads_back_equal(seed):
    facts = random_facts(random.Random(seed))
    assert facts_of(read(*Writer(seed).files(facts))) == facts


def outcome_of(*files):
    found = survey(*files)
    return found.network or found.problems or found.questions or found.missing


PIECES = [
    *(b"id", b"demand", b"from", b"to", b"cost", b"lat", b"lon", b"city", b"product", b"Total"),
    *(b"1", b"1,234", b"-", b"1e999", b"$", b"x", b"\xff", b"\0", b'"', b"sep="),
    *(b",", b",", b";", b"\t", b"   ", b"\n", b"\n", b"\r"),
]
NOISE = st.binary(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.floats(0, 1), st.sampled_from([0, 1, 5, 40, 10**6]), NOISE)
def test_any_bytes_give_a_network_or_say_what_is_wrong(seed, share, cut, noise):
    damaged, *others = Writer(seed).files(random_facts(random.Random(seed)))
    at = int(share * len(damaged.data))
    data = damaged.data[:at] + noise + damaged.data[at + cut :]
    assert outcome_of(Upload(damaged.name, data), *others)
