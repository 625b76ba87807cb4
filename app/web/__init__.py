"""The web server: practice, a student's own paper, and the instructor's pages.

`server.py` puts it together. `routes/` only checks access and passes work on: to `store.py`, or
through `lanes.py` to a worker process. `forms/` maps answer fields to widgets and back to sheet
text, `pages/` holds the page templates and `static/` the scripts.
"""
