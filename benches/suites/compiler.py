"""`check` beside the bare parser, and the text formats beside serde_json."""

import os
import statistics
import subprocess
from pathlib import Path

import shapes
from harness import Bench

TEN_MEGABYTES = 10_000_000


def peer(job: str, path: Path) -> float:
    """The median seconds that `benches/peers.rs` reports."""
    return statistics.median(float(subprocess.check_output([os.environ["PEERS"], job, path])) for _ in range(5))


def run(bench: Bench) -> None:
    sample = bench.generate(100_000).stat().st_size
    sources = {
        "generated": bench.generate(100_000 * TEN_MEGABYTES // sample),
        "wide": bench.write("wide.andor", shapes.wide(80_000)),
        "one block": bench.write("single.andor", shapes.single(175_000)),
    }
    for name, path in sources.items():
        size, check, parse = path.stat().st_size, bench.measure([bench.andor, "check", path]), peer("pest", path)
        detail = f"{size / 1e6:.1f} MB: {check.seconds:.2f} s, pest {parse:.2f} s"
        bench.at_most(f"check / bare pest parse, {name}", check.seconds / parse, 2, detail)
        bench.at_most(f"check, bytes of memory for each of source, {name}", check.peak_bytes / size, 40)

    for name, reuse in [("with reuse", True), ("without reuse", False)]:
        source, document = bench.generate(1_000_000, reuse=reuse), bench.scratch / "million.json"
        subprocess.run([bench.andor, "build", source, "-o", document], check=True)
        json, dot = (bench.measure([bench.andor, "build", source, "--format", form], 3) for form in ("json", "dot"))
        # Reading the source is measured above.
        reading = bench.measure([bench.andor, "check", source], 3).seconds
        ours, theirs = json.seconds - reading, peer("serde", document)
        size = document.stat().st_size
        detail = f"{ours:.2f} s, serde_json {theirs:.2f} s; {size / 1e6:.0f} MB, {json.peak_bytes / 1e6:.0f} MB held"
        bench.at_most(f"a million nodes {name}: JSON / serde_json", ours / theirs, 3, detail)
        bench.at_most(f"a million nodes {name}: DOT / JSON", (dot.seconds - reading) / ours, 8)
        document.unlink()
