"""Each analysis explained step by step, as blocks and as JSON. `offer.py` is the way in."""
