"""Times whole processes, and prints each result as a ratio beside its target."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Command = list[str | Path]


def in_turn(*jobs: Callable[[], float]) -> list[float]:
    """Each job's median of five. They take turns, because the speed of a shared machine drifts."""
    rounds = [[job() for job in jobs] for _ in range(5)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


@dataclass
class Cost:
    """The median time of some runs of a command, and the most memory that it holds."""

    seconds: float
    command: Command

    @cached_property
    def peak_bytes(self) -> int:
        """From one more run under GNU time: a child of Python would count Python's memory too."""
        with tempfile.NamedTemporaryFile("r") as report:
            timed: Command = ["time", "--quiet", "--format=%M", "--output", report.name, *self.command]
            subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
            return int(report.read()) * 1024


@dataclass
class Bench:
    """What a benchmark gets: the binary, a scratch folder, and a place for its results."""

    andor: Path
    scratch: Path
    corpus: Path | None
    cpu_time: bool
    missed: list[str] = field(default_factory=list)

    def once(self, command: Command, status: int = 0) -> float:
        """The seconds of `command`, whose output is thrown away and which must exit with `status`."""
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, wait_status, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(wait_status)
        if process.returncode != status:
            sys.exit(f"exit status {process.returncode} from {' '.join(map(str, command))}")
        return usage.ru_utime + usage.ru_stime if self.cpu_time else elapsed

    def measure(self, command: Command, runs: int = 5, status: int = 0) -> Cost:
        return Cost(statistics.median(self.once(command, status) for _ in range(runs)), command)

    def measure_each(self, *commands: Command) -> list[Cost]:
        """Measures commands that are to be compared."""
        medians = in_turn(*(partial(self.once, command) for command in commands))
        return [Cost(seconds, command) for seconds, command in zip(medians, commands, strict=True)]

    def write(self, name: str, text: str) -> Path:
        """Puts `text` into a scratch file."""
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def generate(self, nodes: int, seed: int = 1, reuse: bool = False) -> Path:
        """Puts a random program into a scratch file."""
        path = self.scratch / f"generated-{nodes}-{seed}-{reuse}.andor"
        flags = [] if reuse else ["--no-reuse"]
        command: Command = [self.andor, "generate", "--nodes", str(nodes), "--seed", str(seed), *flags, "-o", path]
        subprocess.run(command, check=True)
        return path

    def at_most(self, name: str, ratio: float, target: float, detail: str = "") -> None:
        """Reports a ratio that should not pass `target`."""
        self._report(name, ratio, f"<= {target:g}", ratio <= target, detail)

    def at_least(self, name: str, ratio: float, target: float, detail: str = "") -> None:
        """Reports a ratio that should reach `target`."""
        self._report(name, ratio, f">= {target:g}", ratio >= target, detail)

    def _report(self, name: str, ratio: float, target: str, met: bool, detail: str) -> None:
        print(f"{'ok    ' if met else 'MISSED'} {name:<64} {ratio:>9.2f}  {target:<8} {detail}", flush=True)
        if not met:
            self.missed.append(name)
