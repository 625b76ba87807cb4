from fractions import Fraction as F

import pytest

from lpexam.solver.errors import InputError
from lpexam.solver.phrases import Name, phrase
from lpexam.templates.catalogue import LANGUAGES, MESSAGES, Speaker, pieces, slots, topic


@pytest.mark.parametrize("file", sorted(path.stem for path in MESSAGES.glob("*.toml")))
def test_every_message_parses_in_every_language_with_the_same_placeholders(file):
    for name, entries in topic(file).items():
        assert set(entries) == set(LANGUAGES), name
        found = []
        for language, entry in entries.items():
            forms = {"other": entry} if isinstance(entry, str) else entry
            assert "other" in forms, (name, language)
            assert set(forms) <= {"one", "few", "many", "other"}, (name, language)
            for form in forms.values():
                assert pieces(form, language), (name, language)
            # A singular may say "once" or "this row" where the plural has the number.
            found.append(set().union(*map(slots, forms.values())) - {"count"})
        assert all(names == found[0] for names in found), name


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "0 points|1 point|1.5 points|2 points|5 points|12 points|22 points"),
        ("cs", "0 bodů|1 bod|1,5 bodu|2 body|5 bodů|12 bodů|22 bodů"),
        ("pl", "0 punktów|1 punkt|1,5 punktu|2 punkty|5 punktów|12 punktów|22 punkty"),
    ],
)
def test_points_take_the_right_plural(language, expected):
    say = Speaker(language)
    printed = "|".join(say.plain(say.points(n)) for n in (0, 1.0, F(3, 2), 2, 5, 12, 22))
    assert printed.replace("\u00a0", " ") == expected


def test_the_plural_follows_the_number_as_printed():
    assert Speaker("cs").text("core.points", count=F(1999, 1000)) == "2\u00a0body"


def test_decimals_round_half_up():
    assert [Speaker("pl").decimal(v) for v in (F(1, 8), F(-2, 3), 10, F(-1, 1000))] == [
        "0,13",
        "−0,67",
        "10",
        "0",
    ]


def test_lists_vectors_and_prepositions_follow_the_language():
    message = phrase("core.alt_region", vertices=[(0, 0), (1, F(1, 2)), (2, 0)])
    assert Speaker("en").text(message).endswith("(0, 0), (1, 1/2) and (2, 0).")
    assert Speaker("cs").text(message).endswith("s\u00a0vrcholy (0; 0), (1; 1/2) a\u00a0(2; 0).")


def test_a_value_is_never_read_as_a_message():
    assert Speaker("en").text("core.figure", alt="{alt} $x$") == "Figure: {alt} $x$"


def test_a_nested_phrase_is_translated():
    inner = phrase("core.free", names=[Name("x1"), Name("x2")], count=2)
    assert Speaker("cs").text("core.figure", alt=inner) == "Obrázek: x1, x2 volné"


def test_mistakes_name_the_message():
    with pytest.raises(KeyError, match=r"core\.task.*number"):
        Speaker("en")("core.task")
    with pytest.raises(KeyError, match=r"core\.absent"):
        Speaker("en")("core.absent")
    with pytest.raises(InputError, match="en, cs, pl"):
        Speaker("de")
