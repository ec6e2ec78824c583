"""Other programs that some tests need."""

import os
import shutil

import pytest


def program(name):
    if not (path := shutil.which(name)):
        if os.environ.get("CI") and name == "chromium":
            pytest.fail("chromium is not installed, and CI has to run this test")
        pytest.skip(f"{name} is not on the PATH")
    return path
