"""Runs the benchmarks, and prints each figure as a ratio to a baseline from the same run.

Usage: run.py BUILD_FOLDER [NAME]...
"""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, partial
from itertools import product as product_of
from pathlib import Path
from typing import Any

BUILD = Path(sys.argv[1]).resolve()
ROOT = Path(__file__).resolve().parent.parent
MIB = 2**20
RELEASE = "401d4bc"


def cache_entry(name: str) -> str:
    found = re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return found[1] if found else ""


DATA = cache_entry("MAXPCA_DATA_DIR")


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: Any


def run(*command: object) -> Run:
    """Times a whole process, which prints JSON or nothing."""
    began = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if status != 0:
        sys.exit(f"failed: {command}")
    return Run(seconds, usage.ru_maxrss * 1024, json.loads(printed or "null"))


def fit(file: object, rank: int, *flags: object) -> Run:
    return run(BUILD / "bin/maxpca", "fit", file, "--rank", rank, "--json", *flags)


def fastest(times: int, measure: Callable[[], Run]) -> Run:
    return min((measure() for _ in range(times)), key=lambda result: result.seconds)


def google_benchmark(pattern: str) -> dict[str, Any]:
    """The fastest of five interleaved repetitions of each benchmark that matches."""
    results = run(
        BUILD / "bin/maxpca-bench", f"--benchmark_filter={pattern}", "--benchmark_format=json",
        "--benchmark_repetitions=5", "--benchmark_enable_random_interleaving=true",
    ).output["benchmarks"]
    repetitions = [result for result in results if result["run_type"] == "iteration"]
    return {r["run_name"]: r for r in sorted(repetitions, key=lambda r: -float(r["real_time"]))}


@cache
def recipe() -> Any:
    """One start of the published recipe on the Danube, by its own clock."""
    return run(f"{DATA}/tools/reference.py", "recipe", f"{DATA}/data/danube_events.csv", 10, 6).output


def planted_fit(rows: int, variables: int, rank: int, level: float) -> tuple[Run, Any]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "planted.csv"
        truth = run(BUILD / "bin/maxpca-planted", rows, variables, rank, level, file).output
        return fastest(2, lambda: fit(file, rank, "--threshold", level)), truth


def danube() -> None:
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    runs = [fit(f"{DATA}/data/danube_events.csv", 6, "--threshold", 10, "--seed", s) for s in range(200)]
    seconds = statistics.median(result.seconds for result in runs)
    losses = [result.output["loss"] for result in runs]
    print(f"recipe: {recipe()['seconds']:.1f} s, loss {recipe()['loss']:.3f}")
    print(f"maxpca, 200 seeds: median {1e3 * seconds:.1f} ms, {recipe()['seconds'] / seconds:.0f} times "
          f"faster; loss {min(losses):.4f} to {max(losses):.4f}")


def search() -> None:
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    for file in sorted(Path(DATA, "backtest").glob("*.csv")):
        variables = len(file.read_text().partition("\n")[0].split(","))
        gaps = []
        for rank in range(2, min(13, variables)):
            usual = [fit(file, rank, "--seed", seed).output for seed in range(1, 5)]
            longer = fit(file, rank, "--seed", 1000, "--starts", 100 * usual[0]["starts"]).output
            best = min(result["loss"] for result in (longer, *usual))
            gaps += [result["loss"] / best - 1 for result in usual]
        print(f"{file.stem}: {len(gaps)} default fits are above 100 times the search by "
              f"{statistics.mean(gaps):.2%} on average, {max(gaps):.2%} at most", flush=True)


def product() -> None:
    results = google_benchmark("_product")
    for name, ours in sorted(results.items()):
        if name.startswith("max_product"):
            eigen = results[name.replace("max_", "eigen_")]
            print(f"{name}: {ours['real_time'] / 1e6:.4f} ms, "
                  f"{eigen['real_time'] / ours['real_time']:.2f} times Eigen's speed")
    if "graphblas_product/1000" not in results:
        return print("GraphBLAS: skipped, as it was not found")
    ratio = results["graphblas_product/1000"]["real_time"] / results["max_product<double>/1000/1000/1000"]["real_time"]
    print(f"{ratio:.0f} times the speed of GraphBLAS")


def threads() -> None:
    results = google_benchmark("_fit|single_start")
    for name, two in sorted(results.items()):
        if name.endswith("/2/real_time"):
            one = results[name.replace("/2/real_time", "/1/real_time")]
            print(f"{name}: {one['real_time'] / 1e9:.3f} s on one thread, "
                  f"{one['real_time'] / two['real_time']:.2f} times faster on two, "
                  f"{'the same' if one['loss'] == two['loss'] else 'ANOTHER'} loss")


def released_program(commit: str = RELEASE) -> Path:
    """The program of a release, built from this repository's history."""
    folder = BUILD / f"release-{commit}"
    if not (folder / "build/bin/maxpca").exists():
        folder.mkdir(exist_ok=True)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        subprocess.run([folder / "run", "build"], stdout=subprocess.DEVNULL, check=True)
    return folder / "build/bin/maxpca"


def both(title: str, *words: object, times: int = 1) -> None:
    """Runs the last release and this program in turns. MODEL in a word stands for each one's own file."""
    commands = [
        [program, *(str(word).replace("MODEL", f"model{place}") for word in words)]
        for place, program in enumerate((released_program(), BUILD / "bin/maxpca"))
    ]
    rounds = [[run(*command) for command in commands] for _ in range(times)]
    old, new = (min(runs, key=lambda result: result.seconds) for runs in zip(*rounds, strict=True))
    line = (f"{title}: {new.seconds:.3g} s, {old.seconds / new.seconds:.2f} times as fast as {RELEASE}; "
            f"{new.peak_bytes / old.peak_bytes:.2f} of its memory")
    for key in ("loss", "probability", "numerical_error"):
        if key in (new.output or {}):
            line += f"; {key} {new.output[key]:.6g} against {old.output[key]:.6g}"
    print(line, flush=True)


def wide() -> None:
    """Whole processes on planted models."""
    if DATA:
        both("the Danube", "fit", f"{DATA}/data/danube_events.csv", "--rank", 6, "--threshold", 10, "--json", times=30)
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "planted.csv"
        usual = (table, "--rank", 10, "--threshold", 50)
        run(BUILD / "bin/maxpca-planted", 3000, 1000, 10, 50, table)
        both("fit, 1,000 variables", "fit", *usual, "--json")
        both("report", "report", *usual, "--out", f"{folder}/report.html")
        run(BUILD / "bin/maxpca-planted", 3000, 10000, 10, 50, table, 9)
        both("fit --out, 10,000 variables", "fit", *usual, "--json", "--out", f"{folder}/MODEL")
        old, new = (Path(folder, name).stat().st_size / table.stat().st_size for name in ("model0", "model1"))
        print(f"the model has {new:.3f} of the size of its CSV with nine digits, against {old:.3f}")
        both("risk", "risk", f"{folder}/MODEL", "--all", "v1=100,v50=100,v77=100", "--json", times=2)


def areas() -> None:
    """Questions about many variables of planted models, each with its interval and its check."""
    with tempfile.TemporaryDirectory() as folder:
        table, model = Path(folder, "planted.csv"), Path(folder, "MODEL")
        for variables, questions in (
            (1000, {"at least 100": ("--any", "*=0.1%", "--at-least", 100)}),
            (300, {"any": ("--any", "*=0.1%"), "all": ("--all", "*=0.1%")}),
        ):
            run(BUILD / "bin/maxpca-planted", 3000, variables, 10, 50, table)
            both(f"fit --out, {variables} variables", "fit", table, "--rank", 10, "--threshold", 50, "--json", "--out", model)
            for title, flags in questions.items():
                both(f"{title} of {variables}", "risk", model, "--json", *flags, times=3)


def report() -> None:
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    with tempfile.TemporaryDirectory() as folder:
        both("Colorado rain", "report", f"{DATA}/backtest/colorado_rain.csv", "--out", f"{folder}/report.html", times=3)


def grid() -> None:
    """Ten times the cells of a NetCDF grid, twice: the fit with its law, and a question about a tenth of them."""
    for columns in (10, 100, 1000):
        cells = 100 * columns
        with tempfile.TemporaryDirectory() as folder:
            run(sys.executable, ROOT / "bench/planted_grid.py", 3000, 100, columns, f"{folder}/grid.nc")
            saved = fit(f"{folder}/grid.nc", 10, "--threshold", 50, "--out", f"{folder}/model.json")
            asked = run(BUILD / "bin/maxpca", "risk", f"{folder}/model.json", "--any", "*=0.1%", "--at-least", "10%", "--json")
        for title, result in (("fit --out", saved), (f"a tenth, to {asked.output['numerical_error']:.1%}", asked)):
            print(f"{cells} cells, {title}: {result.seconds:.3g} s, or {1000 * result.seconds / cells:.2f} s for each "
                  f"thousand; {result.peak_bytes / (8 * 3000 * cells):.1f} times the memory of the data", flush=True)


def long() -> None:
    runs = {rows: planted_fit(rows, 31, 6, rows**0.5)[0] for rows in (10**5, 10**6)}
    for rows, result in runs.items():
        line = f"{rows} rows: {result.seconds:.2f} s, peak {result.peak_bytes / MIB:.0f} MiB"
        if before := runs.get(rows // 10):
            line += (f"; {result.seconds / before.seconds:.1f} times the time and "
                     f"{result.peak_bytes / before.peak_bytes:.1f} times the memory of a tenth")
        print(line)


def pivot() -> None:
    """Ten million rows of station, date and value, in either order, against pandas."""
    days = [(date(1960, 1, 1) + timedelta(day)).isoformat() for day in range(20000)]
    stations = [f"G{number:05}" for number in range(500)]
    script = "import sys, pandas; pandas.read_csv(sys.argv[1]).pivot(index='date', columns='station', values='flow')"
    for order, pairs in (("station", product_of(stations, days)), ("date", (pair[::-1] for pair in product_of(days, stations)))):
        with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
            file.write("station,date,flow\n")
            file.writelines(f"{station},{day},{i * 7919 % 99991 / 100}\n" for i, (station, day) in enumerate(pairs))
            file.flush()
            ours = fastest(2, partial(run, "sh", "-c", 'exec "$0" table "$1" >/dev/null 2>&1', BUILD / "bin/maxpca", file.name))
            theirs = fastest(2, partial(run, sys.executable, "-c", script, file.name))
        print(f"sorted by {order}: {ours.seconds:.1f} s, {ours.seconds / theirs.seconds:.2f} of pandas' time "
              f"and {ours.peak_bytes / theirs.peak_bytes:.2f} of its memory")


def released_tree(folder: Path) -> Path:
    """A clean clone at the last release."""
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    subprocess.run(["git", "-C", folder, "checkout", "--quiet", RELEASE], check=True)
    return folder


def compile_time() -> None:
    eigen = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).split()

    def seconds(file: str, tree: Path, *flags: str) -> float:
        compiler = [cache_entry("CMAKE_CXX_COMPILER"), "-std=c++17", f"-I{tree}/include", *eigen, *flags]
        return run(*compiler, "-c", ROOT / file, "-o", os.devnull).seconds

    with tempfile.TemporaryDirectory() as folder:
        release = released_tree(Path(folder))
        for level in ("-O0", "-O2"):
            pca = seconds("bench/eigen_pca.cpp", ROOT, level)
            for title, file, *flags in (
                ("reading a dataset", "bench/read_only.cpp"),
                ("a fit through maxpca.hpp", "bench/fit_only.cpp"),
                ("the quickstart, with maxpca::compiled", "examples/quickstart.cpp", "-DMAXPCA_COMPILED"),
            ):
                before, now = seconds(file, release, level), seconds(file, ROOT, level, *flags)
                print(f"{title} at {level}: {now:.1f} s, {before / now:.2f} times as fast as {RELEASE}, and "
                      f"{now / pca:.1f} times as long as an ordinary PCA with Eigen", flush=True)


def install_time() -> None:
    """From a clean clone, with the system's packages already there."""
    with tempfile.TemporaryDirectory() as folder:
        release, present = released_tree(Path(folder, "release")), Path(folder, "present")
        subprocess.run(["git", "clone", "--quiet", ROOT, present], check=True)
        pip = f"{sys.executable} -m pip install --quiet --no-cache-dir --target installed ."
        for title, command in (("./run demo", "./run demo"), ("pip install .", pip)):
            before, now = (run("sh", "-c", f"cd {tree} && {command} >/dev/null") for tree in (release, present))
            print(f"{title}: {now.seconds:.0f} s, {now.seconds / before.seconds:.2f} of {RELEASE}'s time; the largest "
                  f"process took {now.peak_bytes / MIB:.0f} MiB, against {before.peak_bytes / MIB:.0f}", flush=True)


def backtest(*flags: object) -> float:
    """Prints the scores on the real tables, and returns the seconds that they took."""
    tables = sorted(Path(DATA, "backtest").glob("*.csv"))
    began = time.perf_counter()
    subprocess.run([str(word) for word in (f"{DATA}/tools/backtest.py", *flags, *tables)], check=True)
    return time.perf_counter() - began


def risk() -> None:
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    program = BUILD / "bin/maxpca"
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.json"
        saved = fit(f"{DATA}/data/danube_events.csv", 6, "--threshold", 10, "--out", model)
        print(f"fit --out: {saved.seconds / recipe()['seconds']:.3f} of the recipe's time")
        names = saved.output["variables"]
        for title, *flags in (
            ("all of 3", "--all", f"{names[0]}=6000,{names[1]}=3500,{names[12]}=4000"),
            ("all of 31", "--all", "*=0.1%"),
            ("10 of 31", "--any", "*=0.1%", "--at-least", 10),
            ("a sum of 31", "--sum", "*=1", "--quantile", 0.999),
        ):
            seconds = fastest(3, partial(run, program, "risk", model, "--json", *flags)).seconds
            print(f"{title}: {seconds:.3f} s, {seconds / recipe()['seconds']:.4f} of the recipe's time")
    ours = backtest("--program", program)
    print(f"backtest: {ours:.0f} s, {ours / backtest('--reference'):.2f} of the reference's time")


def law() -> None:
    """What learning the joint law costs, against the release whose law had a single severity."""
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    with tempfile.TemporaryDirectory() as folder:
        both("fit --out on the Danube", "fit", f"{DATA}/data/danube_events.csv", "--rank", 6, "--threshold", 10, "--json",
             "--out", f"{folder}/MODEL", times=5)


def networks() -> None:
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    for scorer in ("worlds.py", "networks.py"):
        subprocess.run([sys.executable, f"{DATA}/tools/{scorer}", "--program", BUILD / "bin/maxpca"], check=True)


def levels() -> None:
    subprocess.run([BUILD / "bin/maxpca-level-accuracy"], check=True)
    if not DATA:
        return print("skipped the real tables: MAXPCA_DATA_DIR is not set")
    subprocess.run([sys.executable, f"{DATA}/tools/levels.py", "--program", BUILD / "bin/maxpca"], check=True)


def conditions() -> None:
    program = BUILD / "bin/maxpca"
    subprocess.run([sys.executable, ROOT / "bench/conditions.py", program, *([DATA] if DATA else [])], check=True)
    if not DATA:
        return print("skipped the cost of seasons: MAXPCA_DATA_DIR is not set")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("flow_france", "tmax_trentino"):
            seconds = []
            for seasons in ("yes", "no"):
                model = Path(folder, "model.json")
                saved = fastest(2, partial(fit, f"{DATA}/dated/{name}.csv", 3, "--window", 7, "--seasons", seasons, "--out", model))
                pair = ",".join(f"{variable}=10y" for variable in saved.output["variables"][:2])
                questions = (("--all", pair), ("--any", "*=10y", "--at-least", 3), ("--sum", "*=1", "--quantile", 0.999))
                answers = [fastest(2, partial(run, program, "risk", model, "--json", *flags)) for flags in questions]
                seconds.append([result.seconds for result in (saved, *answers)])
            ratios = ", ".join(f"{seasonal / plain:.2f}" for seasonal, plain in zip(*seconds, strict=True))
            print(f"{name}: with seasons, the fit, a pair, a count and a sum take {ratios} times as long", flush=True)


def decisions() -> None:
    program = BUILD / "bin/maxpca"
    subprocess.run([sys.executable, ROOT / "bench/decisions.py", program, *([DATA] if DATA else [])], check=True)


def losses() -> None:
    """100,000 years of 1,000 variables, whose losses begin at the catalogue's own levels."""
    program = BUILD / "bin/maxpca"
    with tempfile.TemporaryDirectory() as folder:
        table, model, damage = (Path(folder, name) for name in ("planted.csv", "model.json", "damage.csv"))
        run(BUILD / "bin/maxpca-planted", 3000, 1000, 10, 50, table)
        fit(table, 10, "--threshold", 50, "--rows-per-year", 100, "--out", model)
        rows = subprocess.check_output([program, "levels", model, "--years", "1,1000"], text=True).splitlines()[1:]
        points = (f"{name},{level},{int(period != '1')}\n" for name, period, level, *_ in (row.split(",") for row in rows))
        damage.write_text("variable,level,loss\n" + "".join(points))
        ours = run(program, "losses", model, "--damage", damage, "--years", 100_000, "--json")
        written = run("sh", "-c", 'exec "$0" simulate "$1" --years 100000 >/dev/null', program, model)
    print(f"{ours.output['events']} events: {ours.seconds:.0f} s with intervals and {ours.peak_bytes / MIB:.0f} MiB, "
          f"{ours.seconds / written.seconds:.2f} of the time that writing their catalogue takes")


def accuracy() -> None:
    subprocess.run([BUILD / "bin/maxpca-accuracy"], check=True)
    subprocess.run([BUILD / "bin/maxpca-risk-accuracy"], check=True)


def catalogue() -> None:
    subprocess.run([BUILD / "bin/maxpca-catalogue", *([f"{DATA}/backtest"] if DATA else [])], check=True)


@cache
def install_package() -> None:
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", ROOT], check=True)


def python() -> None:
    """The fit alone, in turns with the C++ call. Its memory is what a process takes beyond that of a tiny fit."""
    install_package()
    idle: dict[str, int] = {}
    for rows, variables, rank, level, times in ((428, 31, 6, 10, 40), (3000, 1000, 10, 50, 7), (3000, 10000, 10, 50, 3),
                                                (10**6, 31, 6, 1000, 3)):
        with tempfile.TemporaryDirectory() as folder:
            table, raw = Path(folder, "planted.csv"), Path(folder, "planted.f8")
            run(BUILD / "bin/maxpca-planted", rows, variables, rank, level, table)
            script = "import sys, numpy; numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1).T.tofile(sys.argv[2])"
            run(sys.executable, "-c", script, table, raw)
            shape = (raw, rows, variables, rank, level)
            commands = {"C++": (BUILD / "bin/maxpca-timed-fit", *shape),
                        **{order: (sys.executable, ROOT / "bench/timed_fit.py", *shape, order) for order in "CF"}}
            rounds = [{name: run(*command) for name, command in commands.items()} for _ in range(times)]
        best = {name: min((each[name] for each in rounds), key=lambda one: one.output["seconds"]) for name in commands}
        memory = {name: one.peak_bytes - idle.setdefault(name, one.peak_bytes) for name, one in best.items()}
        native = best.pop("C++").output
        for order, ours in best.items():
            print(f"{rows} x {variables}, order {order}: {ours.output['seconds'] / native['seconds']:.2f} times the "
                  f"{native['seconds']:.3f} s of C++; {(memory[order] - memory['C++']) / (8 * rows * variables):.2f} more "
                  f"copies of the data; {'the same' if ours.output['loss'] == native['loss'] else 'ANOTHER'} loss", flush=True)


def linear() -> None:
    install_package()
    subprocess.run([sys.executable, ROOT / "bench/linear_pca.py", released_program()], check=True)


def dask() -> None:
    install_package()
    for script in ("dask_catalogue.py", "dask_fit.py"):
        subprocess.run([sys.executable, ROOT / "bench" / script], check=True)


def vine() -> None:
    if not DATA:
        return print("skipped: MAXPCA_DATA_DIR is not set")
    install_package()
    subprocess.run([sys.executable, ROOT / "bench/vine_backtest.py", DATA], check=True)


BENCHMARKS: dict[str, Callable[[], None]] = {
    "danube": danube, "search": search, "product": product, "threads": threads,
    "areas": areas, "report": report, "dask": dask,
    "wide": wide, "grid": grid, "long": long, "pivot": pivot, "compile": compile_time, "install": install_time,
    "risk": risk, "law": law, "networks": networks, "levels": levels, "conditions": conditions,
    "decisions": decisions, "losses": losses,
    "accuracy": accuracy, "catalogue": catalogue, "python": python, "linear": linear, "vine": vine,
}

if __name__ == "__main__":
    if not set(sys.argv[2:]) <= set(BENCHMARKS):
        sys.exit(f"the benchmarks are {', '.join(BENCHMARKS)}")
    for title in sys.argv[2:] or BENCHMARKS:
        print(f"\n== {title}", flush=True)
        BENCHMARKS[title]()
