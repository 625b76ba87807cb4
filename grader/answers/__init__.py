"""Marking that several kinds share: cells, points, ranges and sets of optima."""
