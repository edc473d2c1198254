"""The build backend (PEP 517): maturin, with the solvers set up before it and packed in after."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import aib_bundle
import aib_notices

ROOT = Path(__file__).resolve().parents[2]
# What `scripts/setup.sh wheel` leaves.
PORTABLE = ROOT / ".solvers" / "portable"


class UnsupportedOperation(Exception):
    """By this name, a frontend knows that there is no source archive."""


def build_sdist(sdist_directory: str, config_settings: Mapping[str, object] | None = None) -> str:
    raise UnsupportedOperation("aib is built from its git repository; ask for a wheel")


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: Mapping[str, object] | None = None
) -> str:
    _check_tools()
    _run("maturin", "pep517", "write-dist-info", "--metadata-directory", metadata_directory)
    return next(Path(metadata_directory).glob("aib-*.dist-info")).name


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, object] | None = None,
    metadata_directory: str | None = None,
) -> str:
    _check_tools()
    _run("bash", "scripts/setup.sh", "wheel")
    features = (PORTABLE / "features").read_text().strip()
    folders = [Path(line) for line in (PORTABLE / "folders").read_text().splitlines() if line]
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        _compile(scratch, features, has_libraries=bool(folders))
        _run(sys.executable, "-m", "wheel", "unpack", "--dest", scratch, *scratch.glob("*.whl"))
        (tree,) = (path for path in scratch.iterdir() if path.is_dir())
        (info,) = tree.glob("*.dist-info")
        notices = aib_notices.of_crates(ROOT, features)
        (info / "licenses" / "RUST-CRATES.txt").write_text(notices, encoding="utf-8")
        if folders:
            aib_bundle.add_libraries(tree / "aib", folders)
            aib_bundle.set_platform(info / "WHEEL", tree / "aib")
        packed = scratch / "packed"
        packed.mkdir()
        _run(sys.executable, "-m", "wheel", "pack", "--dest-dir", packed, tree)
        (wheel,) = packed.iterdir()
        shutil.copy(wheel, wheel_directory)
        return wheel.name


def _compile(output: Path, features: str, has_libraries: bool) -> None:
    target = os.environ.get("CARGO_TARGET_DIR", ROOT / "target" / "wheel")
    rpath = ["--", "-C", f"link-arg=-Wl,-rpath,$ORIGIN/{aib_bundle.FOLDER}"]
    _run(
        *("maturin", "build", "--release", "--interpreter", sys.executable),
        *("--features", features, "--config", PORTABLE / "config.toml"),
        *("--auditwheel", "skip", "--compatibility", "off"),
        *("--target-dir", target, "--out", output),
        *(rpath if has_libraries else []),
    )


def _check_tools() -> None:
    for program, advice in [
        ("cargo", "Rust 1.88 or later, from https://rustup.rs"),
        ("bash", "bash, so on Windows use WSL"),
    ]:
        if shutil.which(program) is None:
            sys.exit(f"Building aib needs {advice}. A wheel from `make wheel` needs nothing.")


def _run(*command: str | Path) -> None:
    # pip hides the build's output, and with it a question for a password.
    environment = {**os.environ, "SUDO": ""}
    environment["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
    # The script needs a `python3`, and this one's folder need not be on the PATH.
    environment["PATH"] = os.pathsep.join([*os.get_exec_path(), str(Path(sys.executable).parent)])
    # The flags of the checkout's own configuration would tie the wheel to its folder.
    if "RUSTFLAGS" not in environment:
        environment.setdefault("CARGO_ENCODED_RUSTFLAGS", "")
    if subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode != 0:
        words = " ".join(map(str, command[:3]))
        sys.exit(f"Building aib failed in `{words}`; see above, and docs/install.md.")
