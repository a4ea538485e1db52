"""What ten times the input costs, for each command and each shape."""

import subprocess
from pathlib import Path

import shapes
from harness import Bench, Command

# The larger size of each shape stays below the limits on pictures and on depth.
SHAPES = {"wide": (shapes.wide, 1_200), "deep": (shapes.deep, 200), "one block": (shapes.single, 3_500)}
FORMATS = ["dot", "json", "pnml", "svg", "html", "bpmn"]


def commands(bench: Bench, source: Path) -> dict[str, Command]:
    subprocess.run([bench.andor, "fmt", source], check=True)
    net = source.with_suffix(".pnml")
    subprocess.run([bench.andor, "build", source, "-o", net], check=True)
    return {
        "check": [bench.andor, "check", source],
        "fmt": [bench.andor, "fmt", "--check", source],
        **{form: [bench.andor, "build", source, "--format", form] for form in FORMATS},
        "import": [bench.andor, "import", net],
    }


def compare(bench: Bench, name: str, small: Command, large: Command) -> None:
    before, after = bench.measure_each(small, large)
    detail = f"{before.seconds * 1e3:.0f} ms to {after.seconds * 1e3:.0f} ms"
    bench.at_most(f"{name}: time", after.seconds / before.seconds, 15, detail)
    bench.at_most(f"{name}: memory", after.peak_bytes / before.peak_bytes, 15, f"{after.peak_bytes / 1e6:.0f} MB")


def run(bench: Bench) -> None:
    for name, (shape, size) in SHAPES.items():
        small, large = (commands(bench, bench.write(f"{n}.andor", shape(n))) for n in (size, 10 * size))
        for job in small:
            compare(bench, f"{name} x 10, {job}", small[job], large[job])
        # A PNG has a limit on its pixels.
        few, more = (bench.write(f"{n}.andor", shape(n)) for n in (4, 40))
        png: Command = [bench.andor, "build", "--format", "png"]
        compare(bench, f"{name} x 10, png", [*png, few], [*png, more])
