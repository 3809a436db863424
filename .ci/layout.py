"""Checks the rules of the layout that a compiler cannot see. Prints each breach, and fails on any."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

LIBRARY = Path("include/maxpca")
CODE = ("*.cpp", "*.hpp", "*.ipp", "*.inl")


def lines_of(*patterns: str) -> Iterator[tuple[Path, str, str]]:
    """Each line of the files that git lists for the patterns, with its file and its place."""
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *patterns]
    for name in subprocess.check_output(command, text=True).splitlines():
        for number, line in enumerate(Path(name).read_text().splitlines(), 1):
            yield Path(name), f"{name}:{number}", line


def include_order() -> Iterator[str]:
    """A folder includes only itself and those above it in the manual's table."""
    layout = Path("docs/architecture.md").read_text().split("\n## ")[1]
    folders = re.findall(r"^  (\w+)/ ", layout, re.MULTILINE)

    def floor(header: Path) -> int:
        if header == Path("maxpca.hpp"):
            return folders.index("io") - 1
        return folders.index(header.parts[0]) if len(header.parts) > 1 else 0

    for file, place, line in lines_of(f"{LIBRARY}/*"):
        found = re.match(r'#include [<"]maxpca/(.*)[>"]', line)
        is_forwarding = "/// Another path to" in file.read_text()
        if found and not is_forwarding and floor(Path(found[1])) > floor(file.relative_to(LIBRARY)):
            yield f"{place}: includes {found[1]}, which lies below it in the layout"


def reached_from(*headers: Path) -> set[Path]:
    """The library's files that some headers include, directly or not."""
    found: set[Path] = set()
    waiting = list(headers)
    while waiting:
        for name in re.findall(r"^#include <maxpca/(.*)>", waiting.pop().read_text(), re.MULTILINE):
            if LIBRARY / name not in found:
                found.add(LIBRARY / name)
                waiting.append(LIBRARY / name)
    return found


def separations() -> Iterator[str]:
    """Reading data compiles no solver, and all but the law's own file know a copula by its interface alone."""
    for header in [*LIBRARY.glob("data/*.hpp"), *LIBRARY.glob("io/tables/*.hpp"), LIBRARY / "io/read_dataset.hpp"]:
        if any(LIBRARY / "fit" in file.parents for file in reached_from(header)):
            yield f"{header}: includes a part of fit/"
    for file, place, line in lines_of(f"{LIBRARY}/*", f":!{LIBRARY}/law/severity", f":!{LIBRARY}/law/drivers"):
        if re.search("<maxpca/law/(severity|drivers)/", line) and file != LIBRARY / "law/joint_law.ipp":
            yield f"{place}: reaches behind the interface of law/copula.hpp"


def no_cycles() -> Iterator[str]:
    """Only its own bodies lead back to a header. So one that compiles by itself does so with the bodies too."""
    for header in LIBRARY.rglob("*.hpp"):
        names = re.findall(r"^#include <maxpca/(.*\.hpp)>", header.read_text(), re.MULTILINE)
        if header in reached_from(*(LIBRARY / name for name in names)):
            yield f"{header}: is included by what it includes"


def compiled_once() -> Iterator[str]:
    sources = "".join(line for _, _, line in lines_of("src/*"))
    for body in LIBRARY.rglob("*.ipp"):
        if sources.count(f"<{body.relative_to(LIBRARY.parent)}>") != 1:
            yield f"{body}: must be included by exactly one file in src/"


def guards() -> Iterator[str]:
    """No setting of a user's build reaches into the library: neither Windows' macros nor Eigen's storage order."""
    for header in LIBRARY.rglob("*.hpp"):
        text = header.read_text()
        includes = re.findall(r"^#include <(.*)>", text, re.MULTILINE)
        is_wrapped = includes[:1] == ["maxpca/detail/hide_macros.inl"] and text.endswith("restore_macros.inl>\n")
        is_public = "detail" not in header.parts and re.search(r"^namespace maxpca(::io)? \{", text, re.MULTILINE)
        if is_public and not is_wrapped:
            yield f"{header}: must include hide_macros.inl first, and restore_macros.inl last"
    for _, place, line in lines_of(f"{LIBRARY}/*"):
        if re.search(r"Eigen::(MatrixX|ArrayXX)", line.partition("//")[0]):
            yield f"{place}: this type's storage order depends on the user's build; use maxpca::Matrix"


def public_names_only() -> Iterator[str]:
    for _, place, line in lines_of(*CODE, ":!include", ":!src", ":!tests"):
        if re.search(r"\bdetail\b *(::|/|;)", line):
            yield f"{place}: uses the library's internals"


def no_flags_in_library() -> Iterator[str]:
    flags = {flag for _, _, line in lines_of("cli/*") for flag in re.findall(r'"(--[a-z-]+)"', line)}
    names = re.findall(r'[{(]"([a-z_]+)",', "".join(line for _, _, line in lines_of("options/*")))
    flags.update("--" + name.replace("_", "-") for name in names)
    for _, place, line in lines_of(f"{LIBRARY}/*"):
        for flag in flags.intersection(re.findall(r"--[a-z][a-z-]*", line)):
            yield f"{place}: names the program's flag {flag}; use mention()"


if __name__ == "__main__":
    rules = (include_order, separations, no_cycles, compiled_once, guards, public_names_only, no_flags_in_library)
    breaches = [breach for rule in rules for breach in rule()]
    sys.exit("\n".join(breaches) or 0)
