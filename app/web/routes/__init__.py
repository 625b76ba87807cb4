"""The routes of each role. They check access and hand the work on; none of them solves."""
