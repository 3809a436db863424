"""Compiles each header by itself, and fails if any does not.

Usage: each_header.py FOLDER HEADER... -- COMPILER FLAG...

Some headers are precompiled into FOLDER, and each other one is compiled on top of the largest of those
that it includes. So it sees nothing but its own includes, and most of them are not parsed again.
"""

import re
import subprocess
import sys
from functools import cache
from pathlib import Path

SPLIT = sys.argv.index("--")
FOLDER = Path(sys.argv[1])
HEADERS = {Path(name).resolve() for name in sys.argv[2:SPLIT]}
COMPILER = sys.argv[SPLIT + 1 :]
ROOTS = [Path(flag[2:]) for flag in COMPILER if flag.startswith("-I")]


@cache
def includes(header: Path) -> set[Path]:
    """Those of the headers that this one includes, directly or not, outside any #if."""
    text = re.sub(r"^#if.*?^#endif", "", header.read_text(), flags=re.MULTILINE | re.DOTALL)
    names = re.findall(r'^#include [<"](.*?)[>"]', text, re.MULTILINE)
    direct = HEADERS & {(root / name).resolve() for name in names for root in (header.parent, *ROOTS)}
    return direct.union(*map(includes, direct))


def precompile(header: Path, result: Path, *flags: str) -> bool:
    source = FOLDER / str(header).replace("/", "_")
    source.write_text(f'#include "{header}"\n')
    return subprocess.call([*COMPILER, *flags, "-x", "c++-header", str(source), "-o", str(result)]) == 0


def chosen_bases() -> set[Path]:
    """Adds the base that saves the most parsing, for as long as one saves any.

    Clang loses macros in a chain of precompiled headers, so a base itself is made from nothing.
    """
    users = {base: [each for each in HEADERS if base in includes(each)] for base in HEADERS}
    covered = dict.fromkeys(HEADERS, 0)
    bases: set[Path] = set()

    def saving(base: Path) -> int:
        size = len(includes(base)) + 1
        return sum(max(0, size - covered[each]) for each in users[base] if each not in bases) - covered[base]

    while saving(best := max(sorted(HEADERS - bases), key=saving)) > 0:
        bases.add(best)
        for each in users[best]:
            covered[each] = max(covered[each], len(includes(best)) + 1)
    return bases


def main() -> None:
    FOLDER.mkdir()
    bases = {header: FOLDER / f"{number}.pch" for number, header in enumerate(sorted(chosen_bases()))}
    failed = {header for header, result in bases.items() if not precompile(header, result)}
    for header in sorted(HEADERS - bases.keys()):
        base = max(sorted(includes(header) & bases.keys() - failed), key=lambda each: len(includes(each)), default=None)
        if not precompile(header, FOLDER / "last.pch", *(["-include-pch", str(bases[base])] if base else [])):
            failed.add(header)
    if failed:
        sys.exit("\n".join(f"{header} does not compile by itself" for header in sorted(failed)))


if __name__ == "__main__":
    main()
