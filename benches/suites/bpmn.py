"""BPMN export: its time beside SVG for the same net, and how its cost grows."""

from collections.abc import Callable
from pathlib import Path

from harness import Bench, Command

from suites.scaling import SHAPES


def choice(size: int) -> str:
    """One gateway with `size` named branches."""
    branches = ", ".join(f"[Step {n}]" for n in range(size))
    return f"or Main {{ in -> (open) -> {branches} -> (closed) -> out }}"


def silent_choices(size: int) -> str:
    """A row of choices that all fuse into one gateway."""
    steps = "".join(f"(s{n}) -> [Step {n}] -> (done); (s{n}) -> [] -> (s{n + 1})\n" for n in range(size))
    return f"or Main {{ in -> (s0)\n{steps}(s{size}) -> [Last] -> (done) -> out }}"


def needless_arrows(size: int) -> str:
    """A sequence with arrows that only repeat its order."""
    steps = "".join(f"[Step {n}] -> [Step {n + 1}], [Step {min(n + 5, size)}]\n" for n in range(size - 1))
    return f"and Main {{ in -> [Step 0]\n{steps}[Step {size - 1}] -> [Step {size}] -> out }}"


def hidden_loops(size: int) -> str:
    """A `mixed` block that is not free-choice."""
    steps = "".join(f"[t{n}] -> (p{n}), (q{n}) -> [t{n + 1}]; (p{n}) -> [Again {n}] -> (p{n})\n" for n in range(size))
    return f"mixed Main {{ in -> [t0]\n{steps}[t{size}] -> out }}"


def deep_places(size: int) -> str:
    """Nested blocks that all end up in one process."""
    level = "or N{0} {{ in -> [Open] -> (a) -> [Skip], (x = N{1}) -> (b) -> [Close] -> out }}\n"
    return "".join(level.format(n, n + 1) for n in range(size)) + f"net N{size} = [Work]"


OWN_SHAPES: dict[str, tuple[Callable[[int], str], int]] = {
    "one choice": (choice, 2_000),
    "silent choices": (silent_choices, 2_000),
    "needless arrows": (needless_arrows, 2_000),
    "mixed block": (hidden_loops, 1_000),
    "deep places": (deep_places, 200),
}


def compare(bench: Bench, shape: str, small: Path, large: Path) -> None:
    def build(source: Path, form: str) -> Command:
        return [bench.andor, "build", source, "--format", form]

    before, after, svg = bench.measure_each(build(small, "bpmn"), build(large, "bpmn"), build(large, "svg"))
    detail = f"{after.seconds * 1e3:.0f} ms, SVG {svg.seconds * 1e3:.0f} ms"
    bench.at_most(f"{shape}: BPMN / SVG, time", after.seconds / svg.seconds, 2, detail)
    bench.at_most(f"{shape} x 10, BPMN: time", after.seconds / before.seconds, 15)
    bench.at_most(f"{shape} x 10, BPMN: memory", after.peak_bytes / before.peak_bytes, 15)


def run(bench: Bench) -> None:
    compare(bench, "generated", bench.generate(5_000), bench.generate(50_000))
    for shape, (source, size) in (SHAPES | OWN_SHAPES).items():
        small, large = (bench.write(f"bpmn-{n}.andor", source(n)) for n in (size, 10 * size))
        compare(bench, shape, small, large)
