"""Options are read as people write them."""

import pytest

from lpexam.app.generating import generate
from lpexam.solver.errors import InputError


@pytest.mark.parametrize("typed", ["2-3", "2 – 3", "2..3", "2:3", [2, 3]])
def test_a_range_of_pivots_has_many_spellings(typed):
    assert generate(seed=1, count=3, pivots=typed) == generate(seed=1, count=3, pivots=(2, 3))


def test_choices_are_read_in_any_case():
    loud = generate(seed=1, outcome=["Unbounded"], form="MIXED", rule="Dantzig_Row")
    assert loud == generate(seed=1, outcome="unbounded", form="mixed", rule="dantzig-row")


@pytest.mark.parametrize(
    "options", [{"pivots": "many"}, {"pivots": [1, 2, 3]}, {"rows": True}, {"outcome": []}], ids=str
)
def test_a_bad_value_is_named_by_its_option(options):
    with pytest.raises(InputError, match=next(iter(options))):
        generate(seed=1, **options)
