"""Readers of what students type: numbers, vectors, sets, points and linear programs."""
