"""Scoring only the candidates that can matter changes neither the hits nor the best."""

import numpy as np
import pytest

from lpexam.generator.search.batch import NEVER
from lpexam.generator.search.draft import draw_draft
from lpexam.generator.search.evolution import Dice
from lpexam.generator.search.faults import Faults
from lpexam.generator.search.goal import goal_at
from lpexam.generator.search.request import Request
from lpexam.generator.stream import Stream

REQUESTS = [
    Request(2, 2, "optimal", effort=(8, 14)),
    Request(3, 3, "degenerate"),
    Request(3, 2, "infeasible", "mixed"),
    Request(3, 3, "unbounded", "mixed", start="auxiliary"),
    Request(3, 4, "alternative", "equality", start="big-m"),
]
COUNT, KEEP = 200, 8


@pytest.mark.parametrize("request_", REQUESTS, ids=lambda request: request.outcome)
def test_the_hits_and_the_best_are_those_of_scoring_each_candidate_alone(request_):
    stream = Stream("faults")
    goal = goal_at(request_, stream, 1)
    draft = draw_draft(request_, stream, goal.pivots[0], any_relations=False)
    genes = Dice(stream).below(6, request_.rows + 1, request_.variables + 1, COUNT) - 1
    genes[:-1, -1] += 4
    genes = draft.completed(genes)
    alone = np.concatenate(
        [Faults(draft, goal, genes[..., [k]]).scores(1, NEVER) for k in range(COUNT)]
    )
    faults, best = Faults(draft, goal, genes), alone.argsort(kind="stable")[:KEEP]
    assert faults.hits().tolist() == np.flatnonzero(alone == 0).tolist()
    scores = faults.scores(KEEP, NEVER)
    assert scores.argsort(kind="stable")[:KEEP].tolist() == best.tolist()
    assert scores[best].tolist() == alone[best].tolist()
