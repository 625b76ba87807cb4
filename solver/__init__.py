"""Pure mathematics: problems, exact methods, traces, certificates, notations and readers."""
