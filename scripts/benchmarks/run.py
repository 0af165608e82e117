#!/usr/bin/env python3
"""Times each workload in this folder under gosset and under R, and prints a Markdown table.

    run.py GOSSET [RSCRIPT] [PREFIX]

The two take turns, and each figure is the median of five pairs of whole processes. Peak memory needs Linux or macOS.
The exit status is 1 if the outputs differ or a workload misses the target in its first line.
"""
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PAIRS = 5


@dataclass
class Run:
    output: bytes
    seconds: float
    megabytes: float


def run(program, script):
    start = time.perf_counter()
    with subprocess.Popen([program, script.name], cwd=script.parent, stdout=subprocess.PIPE) as child:
        output, megabytes = child.stdout.read(), float("nan")
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if child.returncode:
        sys.exit(f"{program} failed on {script.name}")
    return Run(output, time.perf_counter() - start, megabytes)


def compare(script, programs):
    target = float(re.search(r"# target: (\S+)", script.read_text())[1])
    pairs = [[run(program, script) for program in programs] for _ in range(PAIRS)]
    ratio = statistics.median(peer.seconds / own.seconds for own, peer in pairs)
    seconds, memory = ([statistics.median(getattr(pair[side], name) for pair in pairs) for side in (0, 1)] for name in ("seconds", "megabytes"))
    same = all(own.output == peer.output for own, peer in pairs)
    print(f"| {script.stem} | {seconds[1]:.2f} | {seconds[0]:.3f} | {ratio:.1f} | {target:g} | {memory[1]:.0f} | {memory[0]:.0f} |"
          + ("" if same else " the outputs differ"), flush=True)
    return same and ratio >= target


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    gosset, rscript, prefix = sys.argv[1:] + ["Rscript", ""][len(sys.argv) - 2:]
    programs = [os.path.abspath(shutil.which(name) or name) for name in (gosset, rscript)]
    print("| workload | R (s) | gosset (s) | ratio | target | R (MB) | gosset (MB) |\n|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        scripts = [Path(shutil.copy(script, folder)) for script in sorted(Path(__file__).parent.glob(prefix + "*.R"))]
        sys.exit(0 if all([compare(script, programs) for script in scripts]) else 1)


if __name__ == "__main__":
    main()
