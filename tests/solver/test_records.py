import pickle
from dataclasses import FrozenInstanceError, dataclass, replace

import pytest

from lpexam.solver.phrases import Phrase, Products
from lpexam.solver.rows import Row


def test_a_record_compares_and_hashes_by_its_fields():
    assert Row((1, 2)) == Row(nums=(1, 2), den=1) != Row((1, 2), 3)
    assert hash(Row((1, 2), 3)) == hash(((1, 2), 3))
    assert Products(()) != ((),)


def test_a_record_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        Row((1,)).den = 2
    with pytest.raises(FrozenInstanceError):
        del Row((1,)).den


def test_field_options_hold():
    assert Phrase("a").values == {} and Phrase("a").values is not Phrase("a").values
    assert Phrase("a", {"x": []}) != Phrase("a")
    assert hash(Phrase("a", {"x": []})) == hash(Phrase("a"))


def test_a_record_can_be_replaced_pickled_and_extended():
    @dataclass(frozen=True)
    class Labelled(Row):
        label: str = ""

    assert pickle.loads(pickle.dumps(replace(Row((1,)), den=5))) == Row((1,), 5)
    assert Labelled((1,), 2, "z").den == 2
