import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import colex_order
from helpers import COLEX

pytest_plugins = ["pytester"]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real files."""
    folder = os.environ.get("COLEX_CORPUS")
    if not folder:
        pytest.skip("COLEX_CORPUS is not set")
    return Path(folder)


@pytest.fixture(scope="session")
def colex():
    """Run the command in a process of its own, and check its exit status."""

    def run(*arguments, status=0, **options):
        command = [*COLEX, *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
        assert "Traceback" not in result.stderr
        assert "internal error" not in result.stderr
        assert result.returncode == status, result.stdout + result.stderr
        return result

    return run


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Load text or bytes from a file whose name tells nothing."""
    folder = tmp_path_factory.mktemp("read")

    def load(content, name="input", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return colex_order.load(folder / name, **options)

    return load
