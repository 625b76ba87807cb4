"""The usual figures: the plane of a two-variable problem, small graphs and bar charts."""
