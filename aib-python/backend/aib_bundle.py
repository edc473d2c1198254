"""Puts the solvers' shared libraries into an unpacked wheel, on Linux."""

import hashlib
import platform
import re
from pathlib import Path

# Within the package. The extension looks there, and each library looks beside itself.
FOLDER = "libs"
# The first glibc whose systems all have this version of libstdc++, as manylinux counts them.
GLIBC_OF_GLIBCXX = {24: 28, 28: 31, 29: 34, 30: 35, 33: 39}


def add_libraries(package: Path, folders: list[Path]) -> None:
    """Copies what the extension needs from `folders`, and what that needs in turn.

    A process loads one library of each name, and OR-Tools or PySCIPOpt may bring another of the
    same. So each gets a name of its own. That is as long as the old one, and can take its place.
    """
    candidates = {path.name: path for folder in folders for path in folder.glob("lib*.so.*")}
    (package / FOLDER).mkdir()
    (extension,) = package.glob("_aib*.so")
    waiting = [(extension, extension)]
    names: dict[str, str] = {}
    while waiting:
        source, target = waiting.pop()
        contents = source.read_bytes()
        for name, path in candidates.items():
            if _text(name) not in contents:
                continue
            if name not in names:
                names[name] = _own_name(path)
                waiting.append((path, package / FOLDER / names[name]))
            contents = contents.replace(_text(name), _text(names[name]))
        target.write_bytes(contents)
        target.chmod(0o755)


def _text(name: str) -> bytes:
    """The name as a table of strings holds it."""
    return b"\0" + name.encode() + b"\0"


def _own_name(library: Path) -> str:
    """`libhighs.so.1` becomes `highs-3f9a.so`, by a hash of its contents."""
    stem = re.split(r"[-.]", library.name)[0].removeprefix("lib")
    digest = hashlib.sha256(library.read_bytes()).hexdigest()
    return f"{stem}-{digest}"[: len(library.name) - len(".so")] + ".so"


def set_platform(description: Path, package: Path) -> None:
    """Tags the wheel with the oldest systems that have every symbol version it asks for."""
    glibc = 17
    for path in package.rglob("*.so"):
        contents = path.read_bytes()
        for minor in re.findall(rb"\0GLIBC_2\.(\d+)", contents):
            glibc = max(glibc, int(minor))
        for patch in re.findall(rb"\0GLIBCXX_3\.4\.(\d+)", contents):
            enough = [first for most, first in GLIBC_OF_GLIBCXX.items() if int(patch) <= most]
            if not enough:
                # The tag stays that of this machine alone.
                return
            glibc = max(glibc, enough[0])
    machine = platform.machine()
    text = description.read_text()
    description.write_text(text.replace(f"-linux_{machine}", f"-manylinux_2_{glibc}_{machine}"))
