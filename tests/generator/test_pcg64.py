"""The plain PCG64 gives numpy's words."""

from itertools import islice

from hypothesis import example, given
from hypothesis import strategies as st
from numpy.random import PCG64, SeedSequence

from lpexam.generator.pcg64 import raw_words

NUMBERS = st.integers(0, 300).flatmap(lambda bits: st.integers((1 << bits) // 2, (1 << bits) - 1))


@given(st.lists(NUMBERS, max_size=5))
@example([])
@example([0, 0])
@example([(1 << 96) - 1, 5, 1 << 255])
@example([1 << 96, 0, 1 << 255])
def test_the_words_are_those_of_numpy_for_any_entropy(entropy):
    expected = PCG64(SeedSequence(entropy)).random_raw(200).tolist()
    assert list(islice(raw_words(entropy), 200)) == expected


def test_streams_that_share_their_first_labels_do_not_disturb_each_other():
    entropies = [[3**150, 5**100, task] for task in (1, 2, 1)]
    drawn = list(islice(zip(*map(raw_words, entropies), strict=True), 20))
    expected = (PCG64(SeedSequence(entropy)).random_raw(20).tolist() for entropy in entropies)
    assert drawn == list(zip(*expected, strict=True))
