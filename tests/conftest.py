"""Settings for the whole suite."""

import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI installs TeX and a browser, so there a test that skips for want of one has failed."""
    report = yield
    if (
        report.skipped
        and os.environ.get("LPEXAM_NO_SKIPS")
        and "../shared" not in str(report.longrepr)
    ):
        report.outcome = "failed"
    return report
