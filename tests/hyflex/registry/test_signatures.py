import pytest

from hyflex.errors import InputError
from hyflex.registry import call_with, describe


class Annealing:
    """Accept worse moves
    less and less.

    After Kirkpatrick.

    Parameters
    ----------
    start_heat, cooling : float
        How the temperature
        moves.
    """

    def __init__(self, start_heat, cooling=0.9):
        self.values = start_heat, cooling


class Quenching(Annealing):
    pass


def test_keywords_may_be_in_any_letter_case():
    assert call_with(Annealing, {"Start-Heat": 2}).values == (2, 0.9)
    assert call_with(Annealing, {"cooling": 0.5}, 3).values == (3, 0.5)
    assert call_with(lambda **others: others, {"Any": 1}) == {"Any": 1}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"start_heat": 1, "coling": 1}, "no parameter 'coling'; did you mean 'cooling'"),
        ({"start_heat": 1, 5: 1}, "no parameter 5"),
        ({"start_heat": 1, "START_HEAT": 2}, "twice"),
        ({}, "Annealing needs the parameter 'start_heat'"),
    ],
)
def test_bad_keywords_are_refused_by_name(keywords, message):
    with pytest.raises(InputError, match=message):
        call_with(Annealing, keywords)


def test_a_class_is_described_from_its_docstring():
    description = describe(Annealing)
    assert description.summary == "Accept worse moves less and less."
    assert description.details == "After Kirkpatrick."
    assert [(each.name, each.default, each.required) for each in description.parameters] == [
        ("start_heat", None, True),
        ("cooling", 0.9, False),
    ]


def test_a_subclass_inherits_the_parameters_texts_but_not_the_summary():
    description = describe(Quenching)
    assert description.summary == ""
    assert {each.text for each in description.parameters} == {"How the temperature moves."}
