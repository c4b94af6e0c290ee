#!/usr/bin/env python3
"""Measure Wavebound against its targets. Exits with 1 if one is missed. Run it on a quiet machine."""
import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vast_files import vast_files

PROBLEMS = Path(__file__).resolve().parent / "problems"
PROGRAMS = PROBLEMS.parents[2] / "build" / "bin"
REPEATS = 3
missed: list[str] = []


@dataclass
class Process:
    output: str
    seconds: float
    megabytes: float


@dataclass
class Run(Process):
    summary: dict[str, Any]


def execute(*command: str | Path, refused: bool = False) -> Process:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT if refused else None,
                          text=True) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if refused and (os.waitstatus_to_exitcode(status) != 2 or "limit" not in output):
        sys.exit(f"Expected a refusal that names the limit, but got: {output}")
    if status and not refused:
        sys.exit(f"{command[0]} failed.")
    return Process(output, time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6)


def run_arguments(problem: str, folder: str, *settings: str) -> list[str | Path]:
    options = [word for setting in settings for word in ("--set", setting)]
    return ["run", PROBLEMS / f"{problem}.json", "--out", folder, *options]


def run(problem: str, *settings: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        done = execute(PROGRAMS / "wavebound", *run_arguments(problem, folder, *settings))
        return Run(done.output, done.seconds, done.megabytes, json.loads(Path(folder, "summary.json").read_text()))


def fastest(problem: str, *settings: str) -> Run:
    return min((run(problem, *settings) for _ in range(REPEATS)), key=lambda each: each.seconds)


def show(label: str, value: float, most: float | None = None, least: float | None = None) -> None:
    holds = (most is None or value <= most) and (least is None or value >= least)
    target = f"at most {most:.4g}" if most is not None else f"at least {least:.4g}" if least is not None else ""
    text = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"  {label:<58}{text:>11}   {target}{'' if holds else '   MISSED'}".rstrip(), flush=True)
    if not holds:
        missed.append(label)


def grid(cells: int) -> str:
    return f"mesh.grid=[{cells},{cells}]"


def first_steps(steps: int) -> tuple[str, str]:
    """Settings for so many steps of the length that the pulse problem has."""
    return f"time.steps={steps}", f"time.end={steps / 2000}"


def step_cost(steps: int, *settings: str) -> tuple[float, Run]:
    """The milliseconds of a step without the set-up, and the longer of the two runs that tell it."""
    short, long = (fastest("pulse", *settings, *first_steps(count)) for count in (20, 20 + steps))
    return 1000 * (long.seconds - short.seconds) / steps, long


def freefem() -> None:
    """The whole process with every estimator, against FreeFEM's bare solution"""
    os.environ.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
    for name, share in (("pulse", 0.5), ("driven", 0.5), ("moving", 0.25)):
        command = ("FreeFem++-nw", "-v", "0", PROBLEMS / "baseline.edp", name)
        theirs = min((execute(*command) for _ in range(REPEATS)), key=lambda each: each.seconds)
        ours = fastest(name)
        show(f"{name}: FreeFEM, s", theirs.seconds)
        show(f"{name}: Wavebound, s", ours.seconds)
        show(f"{name}: ratio", ours.seconds / theirs.seconds, most=share)
        show(f"{name}: relative difference of the last norms",
             abs(ours.summary["norm"] / float(theirs.output.split()[-1]) - 1), most=1e-5)


def growth() -> None:
    """From 100,000 to 1,000,000 unknowns, and from 500 to 5,000 steps"""
    small, _ = step_cost(200, grid(317))
    large, longest = step_cost(200, grid(1001))
    show("a step at 99,856 unknowns, ms", small)
    show("a step at 1,000,000 unknowns, ms", large)
    show("ratio", large / small, most=15)
    show("peak memory at 1,000,000 unknowns, MB", longest.megabytes, most=2500)
    few, many = (run("pulse", grid(128), *first_steps(steps)).megabytes for steps in (500, 5000))
    show("peak memory of 500 steps at 16,129 unknowns, MB", few)
    show("peak memory of 5,000 steps, MB", many, most=few + 1)


def costs() -> None:
    """Other steps against the plain one, at about 65,000 unknowns"""
    plain, _ = step_cost(400)
    show("a plain step, ms", plain)
    show("degree 2 with as many unknowns, in plain steps", step_cost(200, grid(128), "mesh.degree=2")[0] / plain)
    show("enriched, in plain steps", step_cost(50, "estimator.elliptic=enriched")[0] / plain)

    def with_band(shift: str, steps: int) -> float:
        level = f"mesh.level=if(abs(x-0.4-{shift})<0.2,4,0)"
        return float(fastest("pulse", grid(96), level, *first_steps(steps)).summary["seconds"])

    change = (with_band("0.02*floor(200*t-0.45)*(t>0.0025)", 110) - with_band("0", 110)) / 10
    afresh = with_band("0", 1)
    show("a change of mesh, in plain steps", 1000 * change / plain)
    show("a change of mesh, over a run of one step on that mesh", change / afresh, most=2)


def cheapest_uniform(tolerance: float) -> Run:
    """Searches the grids around the best one that σ ∝ h² and θ ∝ k predict, each with the fewest steps."""
    def uniform(cells: int, steps: int) -> Run:
        return run("travelling", "adapt=", grid(cells), f"time.steps={steps}")

    def space_part(done: Run) -> float:
        return float(done.summary["bound_sharp"] - done.summary["theta"])

    def with_fewest_steps(cells: int, steps: int) -> Run:
        done = uniform(cells, steps)
        while not 0.995 * tolerance <= done.summary["bound_sharp"] <= tolerance:
            steps = math.ceil(steps * done.summary["theta"] / (0.999 * tolerance - space_part(done)))
            done = uniform(cells, steps)
        return done

    # The work is least where the two parts are equal.
    pilot = uniform(96, 200)
    best = 96 * math.sqrt(2 * space_part(pilot) / tolerance)
    steps = round(200 * 2 * pilot.summary["theta"] / tolerance)
    return min((with_fewest_steps(round(factor * best), steps) for factor in (0.9, 0.95, 1, 1.05, 1.1)),
               key=lambda each: int(each.summary["work"]))


def adaptive() -> None:
    """A travelling pulse to a tolerance of 0.05, against the cheapest uniform mesh and step"""
    ours = fastest("travelling")
    uniform = cheapest_uniform(0.05)
    for name, done in (("adaptive", ours), ("uniform", uniform)):
        show(f"{name}: bound_sharp", done.summary["bound_sharp"], most=0.05)
        for key in ("dofs", "step", "work"):
            show(f"{name}: {key}", done.summary[key])
        show(f"{name}: s", done.seconds)
    show("ratio of the work", ours.summary["work"] / uniform.summary["work"], most=1 / 3)
    show("ratio of the time", ours.seconds / uniform.seconds, most=1)


def window() -> None:
    """The window during a run at 40,000 triangles, and with a million steps"""
    seen = json.loads(execute(PROGRAMS / "wavebound_window_bench").output)
    show("frames a second", seen["frames_per_second"], least=10)
    show("longest stall of the event loop, ms", seen["longest_stall_ms"], most=150)
    show("the solver's speed, over its speed without the window", seen["solver_speed_share"], least=0.5)
    show("a million steps: frames a second", seen["million_steps_frames_per_second"], least=10)
    show("a million steps: longest stall, ms", seen["million_steps_longest_stall_ms"], most=150)
    show("a million steps: drawing the plot, ms", seen["million_steps_plot_ms"])
    show("from launch to the first moving wave, s", seen["launch_seconds"], most=2)
    show("share of a core that the idle window uses", seen["idle_cpu_share"], most=0.01)


def outlines() -> None:
    """Reading and meshing a circle that is given as a list of points"""
    def seconds(points: int) -> float:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "circle.csv")
            angles = (math.tau * point / points for point in range(points))
            file.write_text("".join(f"{math.cos(angle)},{math.sin(angle)}\n" for angle in angles))
            return min(execute(PROGRAMS / "wavebound", "mesh", file, "--size", "1").seconds for _ in range(REPEATS))

    few, many = seconds(25_000), seconds(100_000)
    show("25,000 points, s", few)
    show("100,000 points, s", many)
    show("ratio", many / few, most=6)


def refusals() -> None:
    """Refusing what passes a limit, with exit status 2"""
    def refuse(label: str, *arguments: str | Path) -> float:
        tries = [execute(PROGRAMS / "wavebound", *arguments, refused=True) for _ in range(REPEATS)]
        show(f"{label}, s", min(each.seconds for each in tries), most=1)
        return max(each.megabytes for each in tries)

    peaks = []
    for vast in vast_files():
        with tempfile.TemporaryDirectory() as folder:
            file = vast.write(Path(folder))
            os.sync()
            peaks.append(refuse(f"{vast.label} ({file.stat().st_size / 1e6:.0f} MB)", "mesh", file))
    show("the largest peak memory of these files, MB", max(peaks))
    peaks = []
    for settings in ([grid(3000)], ["mesh.size=1e-5"], ["mesh.refine=12"], [grid(600), "mesh.degree=4"],
                     ["mesh.level=40"], ["mesh.level=if(x<0.5,12,0)"], ["time.steps=10000001"]):
        with tempfile.TemporaryDirectory() as folder:
            peaks.append(refuse(" ".join(settings), *run_arguments("pulse", folder, *settings)))
    show("the largest peak memory of these settings, MB", max(peaks))


def effectivity() -> None:
    """Each bound over the largest true error, as paper / sharp"""
    estimators = ("residual", "explicit", "enriched")
    rows: dict[str, list[str]] = {
        "16 × 16, degree 1, 4,000 steps": [],
        "32 × 32, degree 1, 4,000 steps": [grid(32)],
        "the same, L² projection": [grid(32), "method.projection=l2"],
        "32 × 32, degree 1, 40 steps": [grid(32), "time.steps=40"],
        "4 × 4, degree 2, 4,000 steps": [grid(4), "mesh.degree=2"],
        "16 × 16, a = 1 + x/2": ["data.a=1+x/2"],
        "16 × 16, a band refined for 0.3 < t < 0.6": ["mesh.level=if(0.3<t<0.6 and x<0.5,2,0)"]}
    print("| Case | True error | " + " | ".join(f"`{name}`" for name in estimators) + " |")
    print("| --- " * (2 + len(estimators)) + "|")
    for label, settings in rows.items():
        results = [run("standing", *settings, f"estimator.elliptic={name}").summary for name in estimators]
        ratios = [" / ".join(f"{each[key] / each['error_max']:.1f}" for key in ("bound", "bound_sharp"))
                  for each in results]
        print(f"| {label} | {results[0]['error_max']:.1e} | {' | '.join(ratios)} |", flush=True)


def main() -> int:
    parts: dict[str, Callable[[], None]] = {
        part.__name__: part for part in (freefem, growth, costs, adaptive, window, outlines, refusals, effectivity)}
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; the default is all")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part named {', '.join(unknown)}")
    for name in chosen:
        print(f"{name}: {parts[name].__doc__}", flush=True)
        parts[name]()
    if missed:
        print("Missed: " + "; ".join(missed))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
