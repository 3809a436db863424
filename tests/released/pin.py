"""Pins a release: stores small models of made-up data, and what the release says of each.

    python3 tests/released/pin.py PROGRAM INCLUDE

PROGRAM is the released program, and INCLUDE the include folder of the same commit. The files go to
models/VERSION/, where the tests of C++ and Python find them. A version that is there is never written again.
"""

import argparse
import csv
import json
import math
import shlex
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from random import Random
from statistics import NormalDist, fmean, stdev
from typing import Any

HERE = Path(__file__).resolve().parent
SEEDS = range(101, 121)  # The tests draw with the model's own seed, which is not among these.
EVENTS = 200_000  # About so many are drawn for each count, so that its own error is small beside a test's.
SCALES = ("pareto", "frechet", "data")

Json = dict[str, Any]
Row = list[float]
Table = list[list[Any]]

# The program words its notes, but does not name their kinds.
NOTE_KINDS = {
    "simpler curve stands in": "fallback_tail",
    "beyond the end of its fitted tail": "beyond_tail",
    "no level has the chance": "tied_level",
    "its other extreme matters": "opposite_tail",
    "in most rows": "ordinary_level",
    "has no mean": "no_mean",
    "cluster in time": "clustered",
    "has a standard error of": "numerical_error",
    "the law understates": "understates",
    "the law overstates": "overstates",
    "too thin to check": "no_check",
}


# Each copula gives a row of chances of being passed.
def normals(random: Random, size: int, correlation: float) -> Row:
    """Neighbours have this correlation, and those k apart its k-th power."""
    row = [random.gauss(0, 1)]
    while len(row) < size:
        row.append(correlation * row[-1] + math.sqrt(1 - correlation**2) * random.gauss(0, 1))
    return row


def gaussian(random: Random, size: int) -> Row:
    return [NormalDist().cdf(-z) for z in normals(random, size, 0.7)]


def student(random: Random, size: int) -> Row:
    """With two degrees of freedom, for which the distribution function is elementary."""
    scale = random.expovariate(1) ** -0.5
    return [0.5 - z * scale / (2 * math.sqrt(2 + (z * scale) ** 2)) for z in normals(random, size, 0.4)]


def inverted(random: Random, size: int, beta: float = 0.4) -> Row:
    """The positive stable factor is drawn by Kanter's formula."""
    angle = random.uniform(0, math.pi)
    stable = math.sin(beta * angle) / math.sin(angle) ** (1 / beta)
    stable *= (math.sin((1 - beta) * angle) / random.expovariate(1)) ** (1 / beta - 1)
    return [math.exp(-((random.expovariate(1) / stable) ** beta)) for _ in range(size)]


def logistic(random: Random, size: int) -> Row:
    return [1 - chance for chance in inverted(random, size, 0.6)]


def flow(chance: float, shape: float = 0.15) -> float:
    """The level with this chance in a generalised Pareto law. A hundredth has about 230."""
    return round(30 + 30 * (math.pow(chance, -shape) - 1) / shape, 2)


def flows(copula: Callable[[Random, int], Row], rows: int, size: int = 4, sign: int = 1) -> Callable[[Random], Table]:
    return lambda random: [[sign * flow(chance) for chance in copula(random, size)] for _ in range(rows)]


def groups_with_gaps(random: Random) -> Table:
    """Two groups, and alone: a variable that is mostly 0, one that tops out, and one without a mean."""
    table: Table = []
    for index in range(1500):
        row = [flow(chance) for chance in logistic(random, 3) + gaussian(random, 2)]
        row += [max(0, flow(random.random()) - 100), min(flow(random.random()), 90), flow(random.random(), 1.5)]
        table.append(["NA" if random.random() < 0.05 or (k == 1 and index < 300) else x for k, x in enumerate(row)])
    return table


def summers(random: Random) -> Table:
    """Twenty years of days from May to September. A flood lasts for days, and is larger late in the season."""
    table: Table = []
    row = [0.0] * 4
    for year in range(2001, 2021):
        for day in range(153):
            fresh = [flow(chance) * (0.7 + day / 250) for chance in logistic(random, 4)]
            row = [round(max(0.75 * old, new), 2) for old, new in zip(row, fresh, strict=True)]
            table.append([date(year, 5, 1) + timedelta(day), *row])
    return table


def every_form(sign: int = 1) -> list[Json]:
    return [
        {"all": {"a": sign * 300, "b": sign * 250}},
        {"all": {"a": "0.01%", "b": "100y", "d": "0.1%"}},
        {"any": {"a": sign * 350, "c": "50y"}},
        {"any": {"*": "0.2%"}, "at_least": 3},
        {"all": {"a": "20y"}, "below": {"b": "5%", "c": sign * 200}},
        {"all": {"c": "10y"}, "given": {"a": "100y"}},
        {"sum": {"a": 1, "b": 0.5, "d": 2}, "above": sign * 1000},
        {"sum": {"a": 0.6, "c": 0.4}, "quantile": 0.999},
    ]


@dataclass
class Case:
    name: str
    data: Callable[[Random], Table]
    flags: str
    families: list[str]  # Of the groups of several variables, as they must have been learned.
    questions: list[Json] = field(default_factory=every_form)
    seed: int = 1
    is_packed: bool = False


YEARLY = "--rank 2 --rows-per-year 50"
CASES = [
    Case("gaussian", flows(gaussian, 1200), YEARLY, ["gaussian"]),
    Case("student_lower_tail", flows(student, 1200, sign=-1), YEARLY + " --lower-tail", ["student"], [
        *every_form(-1),
        {"all": {"a": -32, "b": -250}},
    ]),
    Case("logistic", flows(logistic, 1200), YEARLY + " --norm sum", ["logistic"], [
        *every_form(),
        {"sum": {"a": 1, "b": 1}, "quantile": 0.99, "given": {"c": "1%"}},
    ]),
    Case("inverted", flows(inverted, 1200), YEARLY + " --codes best", ["inverted"]),
    Case("groups_with_gaps", groups_with_gaps, "--rank 4 --rows-per-year 50", ["logistic", "gaussian"], [
        *every_form(),
        {"all": {"d": "1%", "e": "1%", "f": "50%"}},
        {"all": {"a": "1%", "g": 95}},
        {"sum": {"a": 1, "d": -0.5}, "above": 300},
        {"sum": {"a": 1, "h": 0.001}, "quantile": 0.99},
    ]),
    Case("window", summers, "--rank 2 --window 5", ["logistic"]),
    Case("clustered", summers, "--rank 2 --to 2010", ["logistic"], every_form()[:2]),
    Case("packed", flows(student, 600, size=16), "--rank 3 --rows-per-year 50", ["student"], [
        *every_form(),
        {"any": {"*": "1%"}, "at_least": 7},  # It has too many boxes, and is sampled.
    ], is_packed=True),
]  # fmt: skip


def flags_of(arguments: Json) -> list[str]:
    def written(value: Any) -> str:
        return ",".join(f"{name}={level}" for name, level in value.items()) if isinstance(value, dict) else str(value)

    return [f"--{key.replace('_', '-')}={written(value)}" for key, value in arguments.items()]


def write_table(path: Path, names: Sequence[str], table: Table) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([names, *table])
    return path


def json_lines(part: object) -> str:
    """JSON in which each item of a list has a line."""
    return "[\n" + ",\n".join(map(json.dumps, part)) + "\n]" if isinstance(part, list) else json.dumps(part)


def summary(values: Iterable[float]) -> Json:
    drawn = list(values)
    return {"mean": fmean(drawn), "spread": float(f"{stdev(drawn):.3g}")}


def pinned_answer(question: Json, answers: list[Json]) -> Json:
    """One question's answers under all seeds, as one. Each figure that is drawn gets its mean and its spread."""
    first = answers[0]
    exact = ("max_stable_probability", "unreduced_probability", "levels", "below", "given")
    pinned = {"question": question, **{key: first[key] for key in exact}}
    pinned["numerical_error"] = math.sqrt(fmean(answer["numerical_error"] ** 2 for answer in answers))
    for key in ("probability", "return_period", "value_at_risk", "expected_shortfall"):
        if first.get(key) is not None:
            pinned[key] = summary(answer[key] for answer in answers)
    for key in ("interval", "return_period_interval", "expected_shortfall_interval"):
        if first.get(key) is not None:
            # An end errs by a factor, so it is kept as its logarithm. One that can be 0 or infinite is left open.
            ends = zip(*(answer[key] for answer in answers), strict=True)
            pinned["log_" + key] = [summary(math.log(abs(x)) for x in end) if all(end) else None for end in ends]
    pinned["check"] = {**first["check"], "expected": summary(answer["check"]["expected"] for answer in answers)}
    shares = [{driver["component"]: driver["share"] for driver in answer["drivers"]} for answer in answers]
    pinned["drivers"] = [
        {**driver, "share": summary(each.get(driver["component"], 0) for each in shares)} for driver in first["drivers"]
    ]
    kinds = [{kind_of(text) for text in answer["notes"] + answer["warnings"]} for answer in answers]
    pinned["notes"] = sorted(set.intersection(*kinds))
    return pinned


def kind_of(text: str) -> str:
    (kind,) = (kind for words, kind in NOTE_KINDS.items() if words in text)
    return kind


class Release:
    def __init__(self, program: Path, include: Path, scratch: Path) -> None:
        self.program, self.include, self.scratch = program, include, scratch

    def run(self, *words: object) -> str:
        done = subprocess.run([self.program, *map(str, words)], capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        return done.stdout

    def table(self, *words: object) -> list[dict[str, str]]:
        return list(csv.DictReader(self.run(*words).splitlines()))

    def pack(self, model: Path) -> None:
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "eigen3", "nlopt"], text=True).split()
        packer = self.scratch / "pack"
        flags += ["-std=c++17", "-pthread", f"-I{self.include}"]
        subprocess.check_call(["c++", HERE / "pack.cpp", *flags, "-o", packer])
        model.write_bytes(subprocess.check_output([packer, model]))

    def fit(self, case: Case, model: Path) -> Json:
        table = case.data(Random(case.seed))
        is_dated = isinstance(table[0][0], date)
        names = ["date"] * is_dated + list("abcdefghijklmnop"[: len(table[0]) - is_dated])
        self.run("fit", write_table(self.scratch / "data.csv", names, table), *case.flags.split(), "--out", model)
        if case.is_packed:
            self.pack(model)
        stored: Json = json.loads(model.read_text())
        learned = [group["dependence"]["family"] for group in stored["law"]["groups"] if len(group["variables"]) > 1]
        if learned != case.families or ("columns" in stored) != case.is_packed:
            raise SystemExit(f"{case.name}: the model, of the families {learned}, is not of the kind that was meant")
        return stored

    def answers(self, model: Path, questions: list[Json]) -> list[Json]:
        file = self.scratch / "questions.txt"
        file.write_text("".join(shlex.join(flags_of(question)) + "\n" for question in questions))
        outputs = [self.run("risk", model, "--questions", file, "--seed", seed, "--json") for seed in SEEDS]
        runs = [json.loads(output)["answers"] for output in outputs]
        return [pinned_answer(question, list(answers)) for question, *answers in zip(questions, *runs, strict=True)]

    def new_data(self, model: Path, names: list[str], sign: int) -> Json:
        """Values below, within and beyond the record, and a gap."""
        values = [1, 55.555, 140, None, 260, 5000, 95]
        rows = [[x and sign * x for x in (values[(i + 2 * k) % 7] for k in range(len(names)))] for i in range(7)]
        file = write_table(self.scratch / "new.csv", names, [[x or "NA" for x in row] for row in rows])
        found: Json = {"rows": rows}
        for command in ("encode", "reconstruct"):
            tables = {scale: self.table(command, model, file, "--scale", scale) for scale in SCALES}
            found[command] = {
                scale: [[None if x == "NA" else float(x) for x in row.values()] for row in table]
                for scale, table in tables.items()
            }
        return found

    def counts(self, model: Path, names: list[str], sign: int, arguments: Json) -> Json:
        """Counts events by the variables that pass a level and by their number, and by driver and month."""
        dates = self.scratch / "occurrence.csv"
        more = ["--occurrence", str(dates)] if "years" in arguments else []
        events = self.table("simulate", model, *flags_of(arguments), *more, "--seed", SEEDS[0])
        level = sign * 260
        counts: Counter[str] = Counter(events=len(events))
        for event in events:
            passing = [name for name in names if sign * float(event[name]) > sign * level]
            counts.update([f"{name} passes" for name in passing] + [f"{len(passing)} pass"])
            if "driver" in event:
                counts[f"driver {event['driver']}"] += 1
        if more:
            counts.update(f"month {row['occ_month']}" for row in csv.DictReader(dates.read_text().splitlines()))
        return {**arguments, "level": level, "counts": dict(sorted(counts.items()))}

    def pin(self, case: Case, folder: Path) -> None:
        model = folder / f"{case.name}.json"
        stored = self.fit(case, model)
        names, sign = stored["variables"], -1 if stored["side"] == "lower" else 1
        draws: list[Json] = [
            {"years": EVENTS // len(names)},
            {"years": EVENTS * 5, "above": {"a": "10y", "c": "20y"}},
            {"rows": EVENTS, "given": {"a": "10y"}},
            {"rows": EVENTS, "given": {"b": sign * 250, "d": "1%"}},
            {"rows": EVENTS},
        ]
        expected = {
            "seeds": len(SEEDS),
            "answers": self.answers(model, case.questions),
            "chi": json.loads(self.run("chi", model, "--json")),
            "new_data": self.new_data(model, names, sign),
            "draws": [self.counts(model, names, sign, arguments) for arguments in draws],
        }
        lines = [f'"{key}": {json_lines(part)}' for key, part in expected.items()]
        model.with_suffix(".expected").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("include", type=Path)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        release = Release(given.program.resolve(), given.include, Path(scratch))
        folder = HERE / "models" / release.run("--version").split()[-1]
        if folder.exists():
            raise SystemExit(f"{folder} is pinned already")
        folder.mkdir(parents=True)
        for case in CASES:
            release.pin(case, folder)


if __name__ == "__main__":
    main()
