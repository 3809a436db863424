"""Builds the source distribution, and from it a wheel that carries its libraries and their licences.

Usage: make_wheel.py FOLDER

The licences are taken from Debian's packages, so this runs on Debian or one of its relatives.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMPILED_IN = ["libeigen3-dev", "nlohmann-json3-dev"]


def tool(*words: object) -> None:
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True)


def output(*words: object) -> str:
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False).stdout


def only(folder: Path, pattern: str) -> Path:
    (found,) = folder.glob(pattern)
    return found


def package_of(library: Path) -> str:
    """The system's package that a carried library came from. auditwheel has added a hash to its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name, count=1)
    owners = set(re.findall(r"^([^:\s]+):", output("dpkg-query", "--search", f"*/{name}"), re.MULTILINE))
    if not owners:
        sys.exit(f"no package owns {name}, so its licence is not known")
    return str(min(owners))


def add_licences(tree: Path, scratch: Path) -> None:
    folder = only(tree, "*.dist-info") / "licenses" / "third-party"
    folder.mkdir()
    lines = ["This wheel holds code of these Debian packages. `apt-get source` fetches each one's source.", ""]
    for package in sorted({*COMPILED_IN, *map(package_of, (tree / "maxpca.libs").iterdir())}):
        terms = Path(shutil.copy(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt"))
        for name in re.findall(r"/usr/share/common-licenses/([\w.+-]*\w)", terms.read_text(errors="replace")):
            for text in Path("/usr/share/common-licenses").glob(name):
                shutil.copy(text, folder)
        lines.append(output("dpkg-query", "--show", "-f", "${Package}: ${source:Package}=${source:Version}", package))
    tool("pip", "install", "--quiet", "--no-deps", "--target", scratch / "pybind11", "pybind11")
    shutil.copy(only(scratch / "pybind11", "*.dist-info/**/LICENSE"), folder / "pybind11.txt")
    (folder / "README.txt").write_text("\n".join([*lines, "", "It also holds code of pybind11.", ""]))


def main() -> None:
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tool("build", "--outdir", scratch, ROOT)
        tool("auditwheel", "repair", "--wheel-dir", scratch / "repaired", only(scratch, "*.whl"))
        tool("wheel", "unpack", "--dest", scratch / "unpacked", only(scratch / "repaired", "*.whl"))
        tree = only(scratch / "unpacked", "*")
        add_licences(tree, scratch)
        tool("wheel", "pack", "--dest-dir", target, tree)
        shutil.copy(only(scratch, "*.tar.gz"), target)


if __name__ == "__main__":
    main()
