"""Blocks as LaTeX, Typst, HTML and plain text. Import the module of the format you need."""
