"""The search for a linear program of a given size, outcome, length and size of numbers.

Fill in a `request.Request` and call `find.find_problem`. `fairness.levelled` first makes a
request's problems ask for the same work.
"""
