"""Seeded search for problems. `registry` names the kinds, and `kinds/` has a module for each."""
