"""Runs a class: reads what students hand in, marks it, and writes gradebooks and feedback."""
