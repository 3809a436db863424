"""Compiles each header by itself, and fails on the first that does not.

Usage: each_header.py FOLDER HEADER... -- COMPILER FLAG...

A header is precompiled into FOLDER, on top of the largest header that it includes. So it sees nothing
but its own includes, and most of them are not parsed again.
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


@cache
def precompiled(header: Path) -> Path:
    base = max(sorted(includes(header)), key=lambda other: len(includes(other)), default=None)
    on_top = ["-include-pch", str(precompiled(base))] if base else []
    source = FOLDER / str(header).replace("/", "_")
    source.write_text(f'#include "{header}"\n')
    result = source.with_suffix(".pch")
    if subprocess.call([*COMPILER, *on_top, "-x", "c++-header", str(source), "-o", str(result)]) != 0:
        sys.exit(f"{header} does not compile by itself")
    return result


if __name__ == "__main__":
    FOLDER.mkdir()
    for each in sorted(HEADERS):
        precompiled(each)
