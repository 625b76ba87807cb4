"""Marking: answer sheets and their readers, step and certificate checks, and the rubric."""
