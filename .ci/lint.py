"""Runs every linter on every source file: lint.py BUILD_FOLDER JOBS.

BUILD_FOLDER is configured as a unity build, so that clang-tidy reads the libraries' headers once
for each target rather than once for each file.
"""
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = [".ci", "core", "docs", "examples", "host", "plugins", "sdk", "tests"]
# For sources that only a test or a plugin's author compiles.
INCLUDES = [f"-I{ROOT / folder}" for folder in
            ["sdk/include", "core/include", "core/src", "host", "tests"]]
# A unity file includes sources by design.
TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
        "--checks=-bugprone-suspicious-include", "--extra-arg=-Wno-unknown-warning-option",
        "--extra-arg=-Wno-error"]

Command = list[str]


def sources(*suffixes: str) -> list[Path]:
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*")
                  if path.suffix in suffixes)


def sources_in(unit: Path) -> set[Path]:
    """The files that a unity file includes, or the file itself."""
    if unit.parent.name != "Unity":
        return {unit}
    return set(map(Path, re.findall(r'#include "(.*)"', unit.read_text())))


def tidy_commands(build: Path) -> list[Command]:
    """The largest units come first, so that no core waits for one at the end."""
    entries = json.loads((build / "compile_commands.json").read_text())
    units = {Path(entry["file"]) for entry in entries}
    unchecked = set(sources(".c", ".cpp"))
    commands = []
    for unit in sorted(units, key=lambda unit: (-len(sources_in(unit)), unit)):
        if sources_in(unit) & unchecked:
            unchecked -= sources_in(unit)
            commands.append([*TIDY, "-p", str(build), str(unit)])
    for source in sorted(unchecked):
        standard = "-std=c99" if source.suffix == ".c" else "-std=c++20"
        commands.append([*TIDY, str(source), "--", standard, *INCLUDES])
    return commands


def other_commands(build: Path) -> list[Command]:
    typed = [path for path in sources(".py") if not path.is_relative_to(ROOT / "tests")]
    scripts = [ROOT / "run", *(path for path in sources("") if path.name == "run")]
    return [
        ["clang-format", "--dry-run", "--Werror", *map(str, sources(".c", ".h", ".cpp", ".hpp"))],
        [sys.executable, "-m", "flake8"],
        [sys.executable, "-m", "mypy", "--strict", f"--cache-dir={build / 'mypy'}",
         *map(str, typed)],
        ["shellcheck", *map(str, scripts)],
    ]


def passes(command: Command) -> bool:
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    build, jobs = Path(sys.argv[1]).resolve(), int(sys.argv[2])
    with ThreadPoolExecutor(jobs) as pool:
        verdicts = list(pool.map(passes, other_commands(build) + tidy_commands(build)))
    print(f"{sum(verdicts)} of {len(verdicts)} linter runs passed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
