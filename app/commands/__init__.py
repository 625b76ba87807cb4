"""One module for each command: a function `run` for Typer, or `main` for the raw arguments."""
