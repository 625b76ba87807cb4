"""Judges a typed linear program by what it means, whatever its form."""
