"""Problem files: JSON, textbook text, CPLEX LP and MPS. `detect.py` is the way in."""
