#!/usr/bin/env python3
"""Measure Wavebound against its targets. Exits with 1 if one is missed. Run it on a quiet machine."""
import argparse
import functools
import json
import math
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vast_files import vast_files

PROBLEMS = Path(__file__).resolve().parent / "problems"
PROGRAMS = PROBLEMS.parents[2] / "build" / "bin"
# Each problem's FreeFEM script, and the share of that script's time that Wavebound may take.
FREEFEM = {"pulse": ("baseline.edp", 0.2), "driven": ("baseline.edp", 0.25), "moving": ("baseline.edp", 0.1),
           "long-steps": ("direct.edp", 0.6), "large-start": ("direct.edp", 0.5)}
# Each enclosed problem, and how many times FreeFEM's pulse it may take.
ENCLOSED = {"obstacle": 0.44, "l-shape": 0.44, "double-slit": 0.44, "room": 0.44, "lens": 0.44,
            "long-double-slit": 1.5, "long-refraction": 1.5, "narrow-obstacle": 1.5}
BY_HAND = ("mesh.degree=4", "mesh.size=0.12", "time.steps=470")
options = argparse.Namespace()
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
    flags = [word for setting in settings for word in ("--set", setting)]
    return ["run", PROBLEMS / f"{problem}.json", "--out", folder, *flags]


def run(problem: str, *settings: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        done = execute(options.program, *run_arguments(problem, folder, *settings))
        return Run(done.output, done.seconds, done.megabytes, json.loads(Path(folder, "summary.json").read_text()))


def fastest(problem: str, *settings: str, repeats: int | None = None) -> Run:
    return min((run(problem, *settings) for _ in range(repeats or options.repeats)), key=lambda each: each.seconds)


def show(label: str, value: float, most: float | None = None, least: float | None = None) -> None:
    holds = (most is None or value <= most) and (least is None or value >= least)
    target = f"at most {most:.4g}" if most is not None else f"at least {least:.4g}" if least is not None else ""
    text = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"  {label:<58}{text:>11}   {target}{'' if holds else '   MISSED'}".rstrip(), flush=True)
    if not holds:
        missed.append(label)


def miss(label: str) -> None:
    print(f"  {label}   MISSED", flush=True)
    missed.append(label)


def chosen_problems(problems: Iterable[str]) -> list[str]:
    """Those that the command line names, or else all."""
    return [name for name in problems if name in options.names] or list(problems)


def grid(cells: int) -> str:
    return f"mesh.grid=[{cells},{cells}]"


def first_steps(steps: int) -> tuple[str, str]:
    """Settings for so many steps of the length that the pulse problem has."""
    return f"time.steps={steps}", f"time.end={steps / 2000}"


def step_cost(steps: int, *settings: str, repeats: int | None = None) -> tuple[float, Run]:
    """The milliseconds of a step without the set-up, and the longer of the two runs that tell it."""
    short, long = (fastest("pulse", *settings, *first_steps(count), repeats=repeats) for count in (20, 20 + steps))
    return 1000 * (long.seconds - short.seconds) / steps, long


@functools.cache
def baseline(name: str) -> Process:
    """FreeFEM's quickest run of a problem."""
    os.environ.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
    command = ("FreeFem++-nw", "-v", "0", PROBLEMS / FREEFEM[name][0], name)
    return min((execute(*command) for _ in range(options.repeats)), key=lambda each: each.seconds)


def freefem() -> None:
    """The whole process with every estimator, against FreeFEM's bare solution"""
    for name in chosen_problems(FREEFEM):
        theirs, ours = baseline(name), fastest(name)
        show(f"{name}: FreeFEM, s", theirs.seconds)
        show(f"{name}: Wavebound, s", ours.seconds)
        show(f"{name}: ratio", ours.seconds / theirs.seconds, most=FREEFEM[name][1])
        show(f"{name}: relative difference of the last norms",
             abs(ours.summary["norm"] / float(theirs.output.split()[-1]) - 1), most=1e-5)


def enclosure() -> None:
    """Lessons with their true error enclosed, against FreeFEM's pulse"""
    show("pulse: FreeFEM, s", baseline("pulse").seconds)
    for name in chosen_problems(ENCLOSED):
        ours = fastest(name)
        band = ours.summary["enclosure"]
        if not (band and band["met"] and band["guaranteed"]):
            miss(f"{name}: no guaranteed band of the width wanted: {band}")
            continue
        low, high = ours.summary["error_low"], ours.summary["error_high"]
        show(f"{name}: width", (high - low) / (high + low), most=ours.summary["problem"]["enclosure"]["accuracy"])
        show(f"{name}: pass {band['passes']}, {band['dofs']:,} unknowns × {band['steps']} steps, s", ours.seconds)
        show(f"{name}: peak memory, MB", ours.megabytes, most=800)
        show(f"{name}: ratio", ours.seconds / baseline("pulse").seconds, most=ENCLOSED[name])


def periods() -> None:
    """The band of the elliptical room at ten times the end time"""
    short, long = run("room"), run("room", "time.end=23", "time.steps=28000")
    for done in (short, long):
        band = done.summary["enclosure"]
        show(f"t = {done.summary['t']:g}: {band['dofs']:,} unknowns × {band['steps']} steps, MB", done.megabytes)
    one, ten = (run("room", "enclosure.degree=5", f"enclosure.steps={50 * times}", f"time.end={2.3 * times}",
                    f"time.steps={2800 * times}").megabytes for times in (1, 10))
    show("the same companion for ten times as long: growth of memory", ten / one, most=1.1)


def accuracy() -> None:
    """A room to a true error of 1%, against FreeFEM's pulse and the cheapest uniform run found by hand"""
    ours = fastest("room-to-one-percent")
    last = ours.summary
    if not last["adapt"]["met"]:
        miss(last["adapt"]["reason"])
    print("  " + last["adapt"]["account"])
    show("s", ours.seconds)
    show("ratio", ours.seconds / baseline("pulse").seconds, most=3)
    show("peak memory, MB", ours.megabytes, most=1000)
    show("unknowns", last["dofs"], most=20_000)
    best = run("room-to-one-percent", "adapt=", "enclosure={}", *BY_HAND).summary
    show("by hand: error_high over norm_max", best["error_high"] / best["norm_max"], most=0.01)
    show("unknowns × steps, over those by hand", last["dofs"] * last["step"] / (best["dofs"] * best["step"]), most=2)


def listening() -> None:
    """Probes and a driven wall against the step without them, and 20 modes against FreeFEM's eigenvalue solver"""
    def added(base: list[str], setting: str) -> float:
        return statistics.median(step_cost(800, *base, setting, repeats=1)[0] / step_cost(800, *base, repeats=1)[0]
                                 for _ in range(5 * options.repeats))

    probes = json.dumps([{"at": [0.05 + 0.1 * (index % 10), 0.05 + 0.1 * (index // 10)]} for index in range(100)])
    show("100 probes", added([], f"probes={probes}"), most=1.1)
    wall = 'walls=[{"kind":"fixed","side":"left","value":"sin(pi*y)^2*sin(20*t)^4"}]'
    for scheme in ("implicit", "newmark"):
        show(f"a driven wall, {scheme}", added([f"method.scheme={scheme}"], wall), most=1.1)
    os.environ.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
    theirs = min((execute("FreeFem++-nw", "-v", "0", PROBLEMS / "modes.edp") for _ in range(options.repeats)),
                 key=lambda each: each.seconds)
    with tempfile.TemporaryDirectory() as folder:
        command = (options.program, "modes", PROBLEMS / "pulse.json", "--count", "20", "--out", folder)
        ours = min(execute(*command).seconds for _ in range(options.repeats))
        last = float(Path(folder, "modes.csv").read_text().splitlines()[-1].split(",")[1])
        drawn = min(execute(*command, "--set", 'mesh={"size":0.005}').seconds for _ in range(options.repeats))
    show("20 modes: FreeFEM, s", theirs.seconds)
    show("20 modes with their bounds: Wavebound, s", ours, most=theirs.seconds)
    show("the same on a mesh made from the shape, whose constant needs the flux, s", drawn)
    show("relative difference of the last eigenvalue", abs(last / float(theirs.output.split()[-1]) - 1), most=1e-6)


def compare_growth(name: str, small: Run, large: Run, unknowns: Callable[[Run], int]) -> None:
    for done in (small, large):
        show(f"{name}: {unknowns(done):,} unknowns, s", done.seconds)
        show(f"{name}: {unknowns(done):,} unknowns, MB", done.megabytes)
    show(f"{name}: growth of the unknowns", unknowns(large) / unknowns(small), least=9.5)
    show(f"{name}: growth of the time", large.seconds / small.seconds, most=20)
    show(f"{name}: growth of the memory", large.megabytes / small.megabytes, most=15)


def tenfold() -> None:
    """Runs that factorise, at ten times the unknowns and with the same steps"""
    compare_growth("long-steps", fastest("long-steps"), run("long-steps", grid(404)),
                   lambda done: int(done.summary["dofs"]))
    companion = ("enclosure.degree=4", "enclosure.steps=40", "time.steps=200")
    compare_growth("enclosure", fastest("room", *companion, "mesh.size=0.055"),
                   run("room", *companion, "mesh.size=0.017"), lambda done: int(done.summary["enclosure"]["dofs"]))


def interrupts() -> None:
    """Ctrl-C at ten moments of large-start, which orders and factorises half a million unknowns"""
    whole = run("large-start").seconds
    delays = []
    for moment in range(1, 11):
        with tempfile.TemporaryDirectory() as folder:
            command = [options.program, *run_arguments("large-start", folder)]
            with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
                time.sleep(whole * moment / 12)
                start = time.perf_counter()
                child.send_signal(signal.SIGINT)
                child.wait()
                delays.append(time.perf_counter() - start)
    show("the longest time to the exit, s", max(delays), most=0.3)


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
    def in_plain_steps(steps: int, *settings: str) -> float:
        """The median over runs taken in turn, since the machine's speed drifts."""
        return statistics.median(step_cost(steps, *settings, repeats=1)[0] / step_cost(800, repeats=1)[0]
                                 for _ in range(2 * options.repeats - 1))

    plain, _ = step_cost(800)
    open_walls = 'walls=[{"kind":"open"}]'
    show("a plain step, ms", plain)
    show("degree 2 with as many unknowns, in plain steps", in_plain_steps(400, grid(128), "mesh.degree=2"))
    show("enriched, in plain steps", in_plain_steps(100, "estimator.elliptic=enriched"), most=15)
    show("a Newmark step, in plain steps", in_plain_steps(800, "method.scheme=newmark"), most=1.3)
    show("open walls and damping, in plain steps", in_plain_steps(800, open_walls, "data.damping=1"), most=1.3)
    beach = 'media=[{"rectangle":[0.75,0,1,1],"damping":10}]'
    show("the same with a damping medium", in_plain_steps(800, open_walls, beach), most=1.3)
    show("the same with a damping that varies everywhere", in_plain_steps(800, open_walls, "data.damping=1+x"))

    def with_band(shift: str, steps: int) -> float:
        level = f"mesh.level=if(abs(x-0.4-{shift})<0.2,4,0)"
        return float(fastest("pulse", grid(96), level, *first_steps(steps)).summary["seconds"])

    change = (with_band("0.02*floor(200*t-0.45)*(t>0.0025)", 110) - with_band("0", 110)) / 10
    afresh = with_band("0", 1)
    show("a change of mesh, in plain steps", 1000 * change / plain)
    show("a change of mesh, over a run of one step on that mesh", change / afresh, most=2)


def flux() -> None:
    """The flux estimator's steps against plain ones of the same degree, its constant, and ten times the unknowns"""
    estimator = "estimator.elliptic=flux"

    def ratios(*settings: str) -> tuple[float, float, float]:
        plain, _ = step_cost(400, *settings, repeats=1)
        step, long = step_cost(200, *settings, estimator, repeats=1)
        # All that flux adds to the start counts as the constant, the factorisation for its own steps too.
        constant = 1000 * (long.seconds - run("pulse", *settings, *first_steps(1)).seconds) - 220 * step
        return step, step / plain, constant / step

    cases: list[tuple[str, list[str], int]] = [("pulse", [], 15), ("degree 3", [grid(85), "mesh.degree=3"], 6)]
    for name, settings, most in cases:
        tries = [ratios(*settings) for _ in range(options.repeats)]
        step, cost, constant = (statistics.median(each[part] for each in tries) for part in range(3))
        show(f"{name}: a flux step, ms", step)
        show(f"{name}: in plain steps", cost, most=most)
        show(f"{name}: C_T, in flux steps", constant, most=150)
    small, large = (run("pulse", grid(cells), estimator, *first_steps(100)) for cells in (256, 808))
    compare_growth("flux", small, large, lambda done: int(done.summary["dofs"]))


def sweep() -> None:
    """A sweep of eight small runs, against the same runs one after another on one thread"""
    settings, values = (grid(48), "time.steps=1500"), [f"{1 + step / 10}" for step in range(8)]
    with tempfile.TemporaryDirectory() as folder:
        def singly() -> float:
            return sum(execute(options.program, *run_arguments("pulse", folder, *settings, f"data.a={value}"),
                               "--threads", "1").seconds for value in values)

        def swept() -> float:
            return execute(options.program, "sweep", *run_arguments("pulse", folder, *settings)[1:],
                           "--vary", "data.a=" + ",".join(values)).seconds

        apart, together = (min(measure() for _ in range(options.repeats)) for measure in (singly, swept))
    show("one after another, s", apart)
    show("the sweep, s", together)
    show("ratio", together / apart, most=0.6)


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
    """The window during a run at 40,000 triangles, with a million steps, and on the opening lesson"""
    seen = json.loads(execute(PROGRAMS / "wavebound_window_bench").output)
    show("frames a second", seen["frames_per_second"], least=16)
    show("longest stall of the event loop, ms", seen["longest_stall_ms"], most=150)
    show("the solver's speed, over its speed without the window", seen["solver_speed_share"], least=0.5)
    show("a million steps: frames a second", seen["million_steps_frames_per_second"], least=10)
    show("a million steps: longest stall, ms", seen["million_steps_longest_stall_ms"], most=150)
    show("a million steps: drawing the plot, ms", seen["million_steps_plot_ms"])
    show("from launch to the first moving wave, s", seen["launch_seconds"], most=2)
    show("share of a core that the idle window uses", seen["idle_cpu_share"], most=0.01)
    band = json.loads(execute(PROGRAMS / "wavebound_window_bench", "--band").output)
    show("the opening lesson: the first band, s", band["first_band_seconds"], most=3)
    show("the opening lesson: the last band, s", band["last_band_seconds"])
    show("with twice the steps and the companion kept: the first band, s", band["kept_companion_first_band_seconds"])
    show("frames a second with the band, over those without",
         band["frames_per_second"] / band["frames_per_second_without_band"], least=0.8)


def outlines() -> None:
    """Reading and meshing a circle that is given as a list of points"""
    def seconds(points: int) -> float:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "circle.csv")
            angles = (math.tau * point / points for point in range(points))
            file.write_text("".join(f"{math.cos(angle)},{math.sin(angle)}\n" for angle in angles))
            return min(execute(options.program, "mesh", file, "--size", "1").seconds for _ in range(options.repeats))

    few, many = seconds(25_000), seconds(100_000)
    show("25,000 points, s", few)
    show("100,000 points, s", many)
    show("ratio", many / few, most=6)


def refusals() -> None:
    """Refusing what passes a limit, with exit status 2"""
    def refuse(label: str, *arguments: str | Path) -> float:
        tries = [execute(options.program, *arguments, refused=True) for _ in range(options.repeats)]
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
    estimators = ("residual", "explicit", "enriched", "flux")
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


def lessons() -> None:
    """Each lesson's true error, and its bounds over that"""
    print("| Lesson | max‖U‖ | True error between | `bound` over it | `bound_sharp` over it | The bounds are |")
    print("| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for line in execute(options.program, "examples", "--out", folder).output.splitlines():
            file = Path(line.split()[0])
            execute(options.program, "run", file, "--set", "enclosure={}", "--out", folder)
            last = json.loads(Path(folder, "summary.json").read_text())
            low, high = last["error_low"], last["error_high"]
            decimals = 2 - math.floor(math.log10(high))
            ends = [f"{outward(end * 10 ** decimals) / 10 ** decimals:.{decimals}f}"
                    for outward, end in ((math.floor, low), (math.ceil, high))]
            ratios = [f"{2 * last[key] / (low + high):,.1f}" for key in ("bound", "bound_sharp")]
            verdict = "guaranteed" if last["guaranteed"] else "estimates"
            cells = [f"`{file.stem}`", f"{last['norm_max']:.3f}", " and ".join(ends), *ratios, verdict]
            print(f"| {' | '.join(cells)} |", flush=True)
            if not (last["enclosure"]["met"] and last["enclosure"]["guaranteed"]):
                miss(f"{file.stem}: {last['enclosure']['reason']}")


def main() -> int:
    parts: dict[str, Callable[[], None]] = {part.__name__: part for part in (
        freefem, enclosure, periods, accuracy, costs, flux, listening, tenfold, growth, interrupts, sweep, adaptive,
        window, outlines, refusals, effectivity, lessons)}
    owners = dict.fromkeys(FREEFEM, "freefem") | dict.fromkeys(ENCLOSED, "enclosure")
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help=f"a part ({', '.join(parts)}) or one problem ({', '.join(owners)}); the default is all")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="take the best of N runs (3)")
    parser.add_argument("--program", type=Path, default=PROGRAMS / "wavebound", help="measure another build")
    parser.parse_args(namespace=options)
    if unknown := set(options.names) - set(parts) - set(owners):
        parser.error(f"there is no part or problem named {', '.join(unknown)}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    print(f"Load before the start: {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    for name in dict.fromkeys(owners.get(each, each) for each in options.names or parts):
        print(f"{name}: {parts[name].__doc__}", flush=True)
        parts[name]()
    if missed:
        print("Missed: " + "; ".join(missed))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
