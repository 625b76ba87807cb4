"""Reads and marks the revised simplex method, iteration by iteration."""
