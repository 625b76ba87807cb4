"""The web server: practice, homework and the instructor's pages."""
