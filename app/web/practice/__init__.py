"""Practice. The server keeps nothing of it: a link names the problem, and the page the progress."""
