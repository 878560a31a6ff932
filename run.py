"""Set up a private environment in .venv, and run something in it. Needs only Python 3.11 or later.

python run.py demo          or any other curvecore command
python run.py test [ARGS]   every test, on all cores
python run.py quick [ARGS]  the same, without Wine, LibreOffice and the slowest of the rest
python run.py lint          ruff, mypy and the import layers
python run.py benchmark     the speed tables, or those named: quantlib, itofin, alone, trips
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
DEVELOPMENT = {
    "test": [["pytest", "-n", "auto"]],
    "quick": [["pytest", "-n", "auto", "-m", "not (wine or libreoffice or slow)"]],
    "lint": [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]],
    "benchmark": [["python", "-m", "benchmarks"]],
}


def run(command: list[str], folder: Path | None = None) -> None:
    if status := subprocess.run([SCRIPTS / command[0], *command[1:]], cwd=folder, check=False).returncode:
        sys.exit(status)


def install(extras: str) -> None:
    """Install the project, unless that was done for this version of pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()[:12]
    done = ENVIRONMENT / f"installed-{digest}{extras}"
    if not done.exists():
        print(f"Installing into {ENVIRONMENT}", file=sys.stderr)
        if not any(ENVIRONMENT.glob("installed-*")):
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        run(["python", "-m", "pip", "install", "--quiet", "--editable", f"{ROOT}{extras}"])
        done.touch()


def main(arguments: list[str]) -> None:
    if not arguments:
        sys.exit(__doc__)
    if arguments[0] in DEVELOPMENT:
        install("[dev,benchmark]" if arguments[0] == "benchmark" else "[dev]")
        for command in DEVELOPMENT[arguments[0]]:
            run([*command, *arguments[1:]], ROOT)
    else:
        install("")
        run(["curvecore", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
