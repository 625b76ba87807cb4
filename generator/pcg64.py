"""numpy's `PCG64(SeedSequence(entropy)).random_raw()`, bit for bit, in plain integers.

Most kinds need numpy for nothing else, and loading it takes longer than drawing their tasks.
The seeding is O'Neill's `seed_seq_fe` with a pool of four words, and the generator is her
PCG XSL RR 128/64.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations, product

_32, _64, _128 = (1 << 32) - 1, (1 << 64) - 1, (1 << 128) - 1
_POOL = 4
_STIRRING = 0x931E8875
_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645


def raw_words(entropy: Sequence[int]) -> Iterator[int]:
    """An endless run of 64-bit words, from numbers of any size that are not negative."""
    start, sequence = _seeds(_pool(tuple(entropy))[0])
    increment = (2 * sequence + 1) & _128
    state = (increment + start) * _MULTIPLIER + increment
    while True:
        state = (state * _MULTIPLIER + increment) & _128
        word, turn = (state >> 64 ^ state) & _64, state >> 122
        yield (word >> turn | word << 64 - turn) & _64


@lru_cache(maxsize=64)
def _pool(entropy: tuple[int, ...]) -> tuple[list[int], int]:
    """The pool and the hash's running key. Streams share their first labels, and so this work."""
    if len(entropy) > 1 and entropy[0] >> 32 * (_POOL - 1):
        pool, key = _pool(entropy[:-1])
        words, inner = pool + _split(entropy[-1:]), []
    else:
        # The first words fill the pool, and are stirred into each other before any others are.
        words, key = _split(entropy), 0x43B0D7E5
        words += [0] * (_POOL - len(words))
        words[:_POOL], key = _hashed(words[:_POOL], key, _STIRRING)
        inner = list(permutations(range(_POOL), 2))
    for source, k in (*inner, *product(range(_POOL, len(words)), range(_POOL))):
        word = (words[source] ^ key) * (key := key * _STIRRING & _32) & _32
        word = 0xCA01F9DD * words[k] - 0x4973F715 * (word ^ word >> 16) & _32
        words[k] = word ^ word >> 16
    return words[:_POOL], key


def _seeds(pool: Sequence[int]) -> tuple[int, int]:
    """Two numbers of 128 bits. Words make 64 bits low end first, and those 128 high end first."""
    words, _ = _hashed([*pool, *pool], 0x8B51F9DD, 0x58F38DED)
    a, b, c, d = [words[k] | words[k + 1] << 32 for k in range(0, 2 * _POOL, 2)]
    return a << 64 | b, c << 64 | d


def _hashed(words: Sequence[int], key: int, factor: int) -> tuple[list[int], int]:
    hashed = []
    for source in words:
        word = (source ^ key) * (key := key * factor & _32) & _32
        hashed.append(word ^ word >> 16)
    return hashed, key


def _split(numbers: Sequence[int]) -> list[int]:
    return [n >> k & _32 for n in numbers for k in range(0, n.bit_length() or 1, 32)]
