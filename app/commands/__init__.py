"""One module for each command, with a function `run` that Typer turns into it."""
