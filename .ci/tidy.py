#!/usr/bin/env python3
"""Run clang-tidy on sources, skipping those that passed before: tidy.py BUILD_FOLDER FILE...

A pass is remembered outside the checkout, under a hash of all that it depends on: the source, the project's
headers that it reaches, the flags, the checks, and the versions of clang-tidy and of the libraries.
"""
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wavebound" / "tidy"
# From this version on it passes over the system's headers, and takes under half the time.
CLANG_TIDY = "clang-tidy-22"
LIBRARIES = ["libstdc++6", "qt6-base-dev", "libvtk9-dev", "libeigen3-dev", "libcgal-dev", "nlohmann-json3-dev"]


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True).stdout if shutil.which(command[0]) else ""


@cache
def toolchain() -> str:
    version = output_of(CLANG_TIDY, "--version").splitlines()[:1]
    return "".join([*version, output_of("dpkg-query", "-W", *LIBRARIES), (ROOT / ".clang-tidy").read_text()])


@cache
def includes(file: Path) -> list[str]:
    return re.findall(r'^\s*#\s*include\s*"([^"]+)"', file.read_text(), re.MULTILINE)


def reached_from(source: Path) -> list[Path]:
    found = [source]
    for file in found:
        for name in includes(file):
            found += [path for path in {ROOT / name, file.parent / name} if path.is_file() and path not in found]
    return found


def parsing_flags(command: str, build: Path) -> list[str]:
    """The flags that bear on parsing, without GCC's precompiled headers and the build's generated ones."""
    joined = re.sub(r"(?<= )-(isystem|include|o) ", r"-\1", command)
    wanted = ("-D", "-I", "-isystem", "-std", "-fPIC", "-frounding-math", "-march")
    flags = [word for word in shlex.split(joined) if word.startswith(wanted) and str(build) + "/" not in word]
    return [*flags, "-Wall", "-Wextra"]


def flags_by_source(build: Path) -> dict[Path, list[str]]:
    entries = json.loads((build / "compile_commands.json").read_text())
    return {Path(entry["file"]).resolve(): parsing_flags(entry["command"], build) for entry in entries}


def check(source: Path, flags: list[str]) -> bool:
    parts = [toolchain(), " ".join(flags).replace(str(ROOT), ""), str(source.relative_to(ROOT))]
    parts += [file.read_text() for file in reached_from(source)]
    stamp = PASSED / hashlib.sha256("\0".join(parts).encode()).hexdigest()
    if stamp.exists():
        return True
    with tempfile.TemporaryDirectory() as stubs:
        # What Qt's moc generates is not ours to check, and an empty file saves building it.
        for name in includes(source):
            if name.endswith(".moc"):
                Path(stubs, name).touch()
        done = subprocess.run([CLANG_TIDY, "--quiet", str(source), "--", "-I" + stubs, *flags],
                              capture_output=True, text=True)
    if done.returncode:
        print(done.stdout or done.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main() -> int:
    known = flags_by_source(Path(sys.argv[1]).resolve())
    files = [Path(name).resolve() for name in sys.argv[2:]]
    sources = [file for file in files if file.suffix == ".cpp"]
    ours = [source for source in known if source.is_relative_to(ROOT) and source.is_file()]
    for header in (file for file in files if file.suffix == ".h"):
        if not any(header in reached_from(source) for source in sources):
            sources += [source for source in ours if header in reached_from(source)][:1]

    def check_with_flags(source: Path) -> bool:
        # A source that this build leaves out, such as a fuzzer, borrows the flags of its nearest neighbour.
        nearest = max(known, key=lambda other: len(os.path.commonpath([source, other])))
        return check(source, known[nearest])

    PASSED.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failed = list(pool.map(check_with_flags, sources)).count(False)
    print(f"clang-tidy: {len(sources) - failed} of {len(sources)} sources pass")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
