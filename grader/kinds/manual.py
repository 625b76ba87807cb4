"""The instructor's own question. The answer is kept for her to read, and she gives the points."""

from __future__ import annotations

from ...generator.kinds.manual import ManualInstance
from ...solver.numbers import ONE
from ...solver.phrases import phrase
from ..fields import Field
from ..findings import Part
from ..kind import Marker, Setting
from ..scorecard import Scorecard

_PART = Part("answer", ONE, phrase("manual.answer"))
_FIELD = Field("own-answer", "lines", phrase("manual.answer"), _PART.name)


def _mark(task: ManualInstance, setting: Setting, card: Scorecard) -> None:
    """An empty field is no zero: a proof is often handed in on paper."""
    card.by_hand = True


MARKER = Marker[ManualInstance](
    part_names=(_PART.name,),
    parts=lambda _: (_PART,),
    fields=lambda *_: (_FIELD,),
    model=lambda *_: [(_FIELD.key, ["{see-key}"])],
    mark=_mark,
    specimens=lambda *_: (),
)
