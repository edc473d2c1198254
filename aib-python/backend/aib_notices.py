"""The licences of the Rust crates that are compiled into the extension."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)


def of_crates(root: Path, features: str) -> str:
    """A list of the crates, and then each text once, below the crates that have it."""

    def cargo(*arguments: str) -> str:
        command = ["cargo", *arguments, "--locked", "--features", features]
        return subprocess.check_output(command, cwd=root / "aib-python", encoding="utf-8")

    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    lines: list[str] = []
    owners: defaultdict[str, list[str]] = defaultdict(list)
    for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in linked:
            continue
        name = f"{crate['name']} {crate['version']}"
        lines.append(f"{name}: {crate['license'] or 'see below'} ({crate['repository']})")
        for path in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if path.is_file() and LICENCE_FILE.match(path.name):
                owners[path.read_text(encoding="utf-8", errors="replace").strip()].append(name)
    lines.append("The Rust standard library: MIT OR Apache-2.0 (https://github.com/rust-lang/rust)")
    texts = (f"{'=' * 80}\n{', '.join(names)}\n\n{text}\n" for text, names in owners.items())
    return "\n".join([*lines, "", *texts])
