#!/usr/bin/env python3
"""Runs a compiler, unless the same code was compiled in the same way before.

Usage: compile_once.py COMPILER ARGUMENT...

The checkout, the wheel and the R package each compile their own copy of src/. To ccache those differ by their
folders. This compares only what the preprocessor makes of them, and the flags that act after it.
"""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

WITH_A_PATH = {"-o", "-MT", "-MF", "-isystem"}
CHANGES_NO_CODE = re.compile(r"-[IDUW].*|-pthread|-c|-MD")
COLLECT_LATE = "--param=ggc-min-heapsize=2000000"  # GCC is quicker if it may fill 2 GB before it frees any.


def main(compiler: str, *arguments: str) -> int:
    if "-c" not in arguments:
        return subprocess.call([compiler, *arguments])
    result = Path(arguments[arguments.index("-o") + 1])
    to_output = ["-" if before == "-o" else word for before, word in zip(("", *arguments), arguments)]
    code = subprocess.run([compiler, *to_output, "-E", "-P"], stdout=subprocess.PIPE, check=False)
    if code.returncode != 0:
        return code.returncode
    flags = {
        word
        for before, word in zip(("", *arguments), arguments)
        if word.startswith("-") and not ({before, word} & WITH_A_PATH or CHANGES_NO_CODE.fullmatch(word))
    }
    way = repr((Path(shutil.which(compiler) or compiler).resolve(), sorted(flags))).encode()
    # The preprocessor spaces its output differently for system headers.
    kept = Path(os.environ["SCRATCH"], hashlib.sha256(way + b"".join(code.stdout.split())).hexdigest())
    with kept.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        is_check = "-Werror" in arguments  # The warnings are wanted too.
        if kept.exists() and not is_check:
            shutil.copyfile(kept, result)
            return 0
        status = subprocess.call([compiler, *arguments, COLLECT_LATE])
        if status == 0:
            shutil.copyfile(result, kept)
        return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
