"""Follows a student's tableaus, each against her own previous one. `follow.py` is the way in."""
