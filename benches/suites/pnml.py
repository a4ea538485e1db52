"""What ten times the input costs `import`, for shapes that only it finds hard."""

import subprocess
from collections.abc import Callable
from pathlib import Path

from harness import Bench

from suites.scaling import compare


def chain(size: int) -> str:
    """One sequence of steps that all have the same label."""
    return "and Main {\n    in\n" + "".join(f'    -> [s{step} "Step"]\n' for step in range(size)) + "    -> out\n}\n"


def grid(size: int) -> str:
    """One `and` block in which each step waits for two others, so nothing contracts locally."""
    rows = size // 10
    lines = ["in -> [0 0]", f"[{rows - 1} 9] -> out"]
    lines += [f"[{row} {column}] -> [{row + 1} {column}]" for row in range(rows - 1) for column in range(10)]
    lines += [f"[{row} {column}] -> [{row} {column + 1}]" for row in range(rows) for column in range(9)]
    return "and Main {\n" + "\n".join(lines) + "\n}\n"


def knots(size: int) -> str:
    """A sequence of `mixed` blocks."""
    knot = "mixed Knot { in -> () -> [A], [B] -> (x) -> [C] -> () -> out; [A] -> (y) -> [C]; [B] -> [D] -> (y) }"
    return (
        "and Main {\n    in\n" + "".join(f"    -> [k{n} = Knot]\n" for n in range(size)) + f"    -> out\n}}\n{knot}\n"
    )


SHAPES: dict[str, tuple[Callable[[int], str], int]] = {
    "one chain": (chain, 8_000),
    "a grid": (grid, 5_000),
    "knots": (knots, 600),
}


def as_pnml(bench: Bench, source: Path) -> Path:
    net = source.with_suffix(".pnml")
    subprocess.run([bench.andor, "build", source, "-o", net], check=True)
    return net


def run(bench: Bench) -> None:
    sources = {
        name: [bench.write(f"{n}-{name}.andor", shape(n)) for n in (size, 10 * size)]
        for name, (shape, size) in SHAPES.items()
    }
    sources["generated"] = [bench.generate(nodes) for nodes in (12_000, 120_000)]
    for name, pair in sources.items():
        small, large = (as_pnml(bench, source) for source in pair)
        compare(bench, f"{name} x 10, import", [bench.andor, "import", small], [bench.andor, "import", large])
