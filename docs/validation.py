#!/usr/bin/env python3
"""Print the tables of validation.md in Markdown. Every figure is one that `unblend validate` or `unblend fit` gives.

Each set is a folder of SETS with curves/, truth.csv and, where known, redshifts.csv. A set that is missing is skipped.
Only held-out objects count: those whose id, less a final -a to -d, has a CRC-32 that divides by four.
Fits are kept as they are made, so a second run with the same build resumes. The forecasts come last, and keep none.
"""
import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Rows = Iterator[list[str]]

MODELS = ("freeform", "template")
UNLENSED = ("ztf-stream", "luminous", "mallorn", "ztf-ia", "des-ia")
SCREENED = ("mallorn",)  # mostly AGN and faint objects, which a user would screen
BLENDS = ("ztf-blends", "cc-blends", "microlensed", "hsiao-124")
STREAM, DAYS = "rubin-mock", "0,5"
FORECASTS, MOST_FORECAST = ("ztf-blends", "rubin-mock"), 48  # objects of each, in order of id
LENSES = {"iPTF16geu": 0.409, "PS1-10afx": 1.388}  # the supernovae's own redshifts


def held_out(name: str) -> bool:
    return zlib.crc32(re.sub(r"-[a-d]$", "", name).encode()) % 4 == 0


class Runner:
    def __init__(self, args: argparse.Namespace, scratch: Path) -> None:
        self.args, self.scratch = args, scratch

    def unblend(self, *words: object) -> list[Json]:
        command = [self.args.unblend, *map(str, words), "--json", *(["--jobs", self.args.jobs] if self.args.jobs else [])]
        print(" ".join(command), file=sys.stderr)
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        if not done.stdout:  # an unreadable object fails the command too, but is scored
            sys.exit(f"{command[0]} gave no result, and the exit code {done.returncode}")
        return [json.loads(line) for line in done.stdout.splitlines()]

    def present(self, *names: str) -> list[str]:
        found = [name for name in names if (self.args.sets / name / "truth.csv").exists()]
        for name in sorted(set(names) - set(found)):
            print(f"skipping {name}: {self.args.sets / name} has no truth.csv", file=sys.stderr)
        return found

    def validate(self, name: str, model: str, *flags: str) -> Json:
        folder, truth = self.args.sets / name, self.scratch / f"{name}.csv"
        with (folder / "truth.csv").open(newline="") as source, truth.open("w", newline="") as kept:
            header, *rows = csv.reader(source)
            csv.writer(kept).writerows([header, *(row for row in rows if self.args.all or held_out(row[header.index("id")]))])
        meta = ["--meta", folder / "redshifts.csv"] if (folder / "redshifts.csv").exists() else []
        return self.unblend("validate", folder, "--truth", truth, *meta, "--model", model, *flags)[0]


def count(estimate: Json | None) -> str:
    return f"{estimate.get('count', 0)} of {estimate['of']}" if estimate else "–"


def share(estimate: Json | None) -> str:
    return f"{estimate['value']:.0%} ({count(estimate)})" if estimate else "–"


def days(estimate: Json | None) -> str:
    return f"{estimate['value']:.2f} d" if estimate else "–"


def interval(quantiles: Json | None) -> str:
    return "{q50:.0f} ({q025:.0f} to {q975:.0f})".format(**quantiles) if quantiles else "–"


def table(title: str, header: list[str], rows: Rows) -> None:
    if lines := ["| " + " | ".join(row) + " |" for row in rows]:
        print(f"### {title}\n", "| " + " | ".join(header) + " |", "|---" * len(header) + "|", *lines, "", sep="\n", flush=True)


def false_alarms(reports: dict[tuple[str, str], Json]) -> Rows:
    for (name, model), report in reports.items():
        overall, others = report["overall"], next((k for k in report.get("kinds", []) if k["kind"] == "not Ia"), {})
        yield [f"`{name}`", f"`{model}`" + ", screened" * (name in SCREENED), count(overall.get("false_lensed")), count(overall.get("false_flagged")),
               count(others.get("false_lensed")), count(overall.get("false_candidate")), count(overall.get("inconclusive"))]


def kinds(reports: dict[tuple[str, str], Json]) -> Rows:
    for (name, _), report in reports.items():
        if right := [k for k in report.get("kinds", []) if "right" in k and k["kind"] not in ("not Ia", "other")]:
            mean = f"{report['kind_right']['value']:.0%}" if "kind_right" in report else "–"
            yield [f"`{name}`", ", ".join(f"{k['kind']} {count(k['right'])}" for k in right), mean]


def blends(run: Runner) -> Rows:
    for name in run.present(*BLENDS):
        for model in MODELS:
            o = run.validate(name, model)["overall"]
            yield [f"`{name}`", f"`{model}`", share(o.get("found")), count(o.get("found_lensed")), days(o.get("error")),
                   count(o.get("cover68")), count(o.get("cover95")), count(o.get("wrong_delay"))]


def rankings(report: Json) -> Rows:
    def at_one_percent(kind: Json) -> str:
        return share(next((a for a in kind.get("above", []) if a["false_alarms"] == 0.01), None))

    for ranking in report.get("rankings", []):
        ia, others = (next((k for k in ranking["kinds"] if k["kind"] == name), {}) for name in ("Ia", "not Ia"))
        yield [f"peak + {ranking['days']:g} d" if "days" in ranking else "whole", at_one_percent(ia), at_one_percent(others), count(ia.get("candidate")),
               count(others.get("candidate")), count(ranking["false_candidate"]), count(ia.get("cover95")), count(ranking["unranked"])]


def reliability(report: Json) -> Rows:
    for b in report.get("reliability", []):
        yield [f"{b['low']:.0%} to {b['high']:.0%}", f"{b['expected']:.1%}", share(b["lensed"])]


def real_lenses(run: Runner, folder: Path) -> Rows:
    meta = run.scratch / "lenses.csv"
    meta.write_text("id,z\n" + "".join(f"{name},{z}\n" for name, z in LENSES.items()))
    for result in run.unblend("fit", *(folder / f"{name}.json" for name in LENSES), "--meta", meta, "--model", "template", "--no-save"):
        lensing = result.get("lensing", {})
        yield [result["id"], str(LENSES[result["id"]]), f"`{result['verdict']}`", "yes" if lensing.get("candidate") else "no",
               f"{lensing['ln_b']:.1f}" if lensing else "–", interval(lensing.get("magnification"))]


def forecasts(run: Runner) -> Rows:
    for name in run.present(*FORECASTS):
        folder = run.args.sets / name
        files = [file for file in sorted((folder / "curves").iterdir()) if run.args.all or held_out(file.stem)][:MOST_FORECAST]
        for model in MODELS:
            cuts = run.unblend("validate", "--forecast", *files, "--meta", folder / "redshifts.csv", "--model", model, "--chains", 2, "--draws", 250)[0]
            points = sum(cut["points"] for cut in cuts)
            yield [f"`{name}`", f"`{model}`", str(points), *(f"{sum(cut[key] for cut in cuts) / points:.0%}" for key in ("held_68", "held_95")),
                   ", ".join(f"{cut['held_95'] / cut['points']:.0%}" for cut in cuts), ", ".join(f"{cut['width']:.1f}" for cut in cuts)]


def tables(run: Runner) -> None:
    reports = {(name, model): run.validate(name, model, *["--screen"] * (name in SCREENED))
               for name in run.present(*UNLENSED) for model in (["template"] if name in SCREENED else MODELS)}
    table("False alarms", ["set", "model", "`lensed`", "flagged", "`lensed`, not Ia", "candidates", "well sampled but inconclusive"], false_alarms(reports))
    table("Kinds", ["set", "well sampled, and given the right kind", "mean over kinds of 10 or more"],
          kinds({key: report for key, report in reports.items() if key[1] == "template"}))
    table("Doubles of 10 d or more", ["set", "model", "flagged", "`lensed`", "median error", "in 68%", "in 95%", "wrong delay, of all lenses"], blends(run))
    for name in run.present(STREAM):
        report = run.validate(name, "template", "--screen", "--days", DAYS)
        table(f"Ranking `{name}`", ["curves", "Ia above 99% of the unlensed", "others above", "Ia candidates", "other candidates",
                                    "false candidates", "Ia magnification in 95%", "unranked"], rankings(report))
        print(f"Called `lensed` with a wrong delay: {count(report['overall'].get('wrong_delay'))}.\n")
        table("Calibration", ["probability", "mean", "truly lensed"], reliability(report))
    if run.args.lenses:
        table("Real lenses", ["object", "z", "verdict", "candidate", "ln B", "magnification (95%)"], real_lenses(run, run.args.lenses))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sets", metavar="SETS", type=Path, help="the folder of sets")
    parser.add_argument("--lenses", type=Path, help="a folder with the Open Supernova Catalog's " + " and ".join(f"{name}.json" for name in LENSES))
    parser.add_argument("--unblend", default="./unblend", help="the program (default: %(default)s)")
    parser.add_argument("--jobs", "-j", help="cores to use (default: all)")
    parser.add_argument("--all", action="store_true", help="count every object, held out or not")
    parser.add_argument("--forecasts", action="store_true", help="print only the table of forecasts")
    args = parser.parse_args()
    if not args.sets.is_dir():
        parser.error(f"{args.sets} is not a folder")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            run = Runner(args, Path(scratch))
            if not args.forecasts:
                tables(run)
            table("Forecasts", ["set", "model", "points", "in 68%", "in 95%", "in 95%, by cut", "68% spans, in mag"], forecasts(run))
        except OSError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
