"""Exact analyses of a problem or of its solution, one to a file. Results carry their reasons."""
