"""Fixtures for every test folder. They are defined in tests/support."""

import gc
import os
import sys

# The tests start dozens of Python processes. Without stored bytecode, which container images often
# turn off, each would spend most of its life compiling the same libraries.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

gc.set_threshold(50_000)  # as the command line does

pytest_plugins = ["tests.support.databases", "tests.support.kinds", "tests.support.servers"]


def pytest_collection_finish():
    gc.freeze()  # or each full collection would go through every module and test
