"""One module for each exercise kind: its statement, worked key and summary, as blocks."""
