import os

import pytest


def need(present, reason):
    """Skip a test for want of something outside the checkout. In CI nothing may be missing, so there it fails."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
