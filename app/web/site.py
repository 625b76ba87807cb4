"""All that one running server holds."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from ...grader.marking import Task
from .lanes import Lanes
from .limits import Rates
from .practice.exercise import Exercise
from .practice.offer import Offer
from .served_exam import Edition, ServedExam
from .sessions import Sessions


@dataclass
class Site:
    """`tasks` keeps the latest practice problems, so that a step need not generate its own anew."""

    served: ServedExam | None
    clock: Callable[[], datetime]
    lanes: Lanes = field(default_factory=Lanes)
    rates: Rates = field(default_factory=Rates)
    sessions: Sessions = field(default_factory=Sessions)
    offers: tuple[Offer, ...] = ()
    tasks: OrderedDict[tuple[Exercise, Edition | None], Task] = field(default_factory=OrderedDict)

    def close(self) -> None:
        self.lanes.close()
        if self.served:
            self.served.close()
