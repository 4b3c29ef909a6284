import os
import shutil
import subprocess
import sys
import sysconfig

import pytest

from helpers import PAPER, ROOT


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_an_installed_copy_works_outside_the_checkout(tmp_path, kind):
    source, environment = tmp_path / "source", tmp_path / "environment"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    (site,) = environment.glob("lib/*/site-packages")
    # The dependencies are borrowed. A folder added this way brings no editable install with it.
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip = environment / "bin/python", "-m", "pip"
    if kind == "wheel":
        run(*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, source)
        (target,) = tmp_path.glob("*.whl")
    else:
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "all"],
        ):
            run("git", *step, cwd=source)
        target = f"git+{source.as_uri()}"
    run(*pip, "install", "--no-deps", "--no-build-isolation", "--ignore-installed", target)
    shutil.rmtree(source)
    assert run(environment / "bin/colex", "certify", PAPER, cwd=tmp_path).startswith("certified")
    assert run(pip[0], "-c", "import colex_order; print(colex_order.__file__)", cwd=tmp_path).startswith(str(site))
    shipped = (
        "colex_order/py.typed",
        "colex_verify/py.typed",
        *(str(path.relative_to(ROOT / "verify")) for path in (ROOT / "verify").rglob("*.json")),
    )
    assert all(os.path.exists(site / name) for name in shipped)
