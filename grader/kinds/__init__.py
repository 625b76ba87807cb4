"""One module for each exercise kind: its answer fields, model answer and marking."""
