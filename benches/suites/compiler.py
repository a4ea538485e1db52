"""`check` beside the bare parser, and the text formats beside serde_json."""

import os
import subprocess
from functools import partial
from pathlib import Path

import shapes
from harness import Bench, Command, Cost, in_turn

TEN_MEGABYTES = 10_000_000


def peer(job: str, path: Path) -> float:
    """The seconds that `benches/peers.rs` reports."""
    return float(subprocess.check_output([os.environ["PEERS"], job, path]))


def checking(bench: Bench, name: str, source: Path) -> None:
    command: Command = [bench.andor, "check", source]
    check, parse = in_turn(partial(bench.once, command), partial(peer, "pest", source))
    size = source.stat().st_size
    detail = f"{size / 1e6:.1f} MB: {check:.2f} s, pest {parse:.2f} s"
    bench.at_most(f"check / bare pest parse, {name}", check / parse, 2, detail)
    bench.at_most(f"check, bytes of memory for each of source, {name}", Cost(check, command).peak_bytes / size, 40)


def writing(bench: Bench, name: str, source: Path) -> None:
    document = bench.scratch / "million.json"
    subprocess.run([bench.andor, "build", source, "-o", document], check=True)
    ours = (partial(peer, form, source) for form in ("json", "pnml", "dot"))
    serde, json, pnml, dot = in_turn(partial(peer, "serde", document), *ours)
    detail = f"{document.stat().st_size / 1e6:.0f} MB in {json:.2f} s, serde_json {serde:.2f} s"
    bench.at_most(f"a million nodes {name}: JSON / serde_json", json / serde, 3, detail)
    bench.at_most(f"a million nodes {name}: PNML / JSON", pnml / json, 2, f"{pnml:.2f} s")
    bench.at_most(f"a million nodes {name}: DOT / JSON", dot / json, 8, f"{dot:.2f} s")
    document.unlink()


def run(bench: Bench) -> None:
    sample = bench.generate(100_000).stat().st_size
    checking(bench, "generated", bench.generate(100_000 * TEN_MEGABYTES // sample))
    checking(bench, "wide", bench.write("wide.andor", shapes.wide(84_000)))
    checking(bench, "one block", bench.write("single.andor", shapes.single(177_000)))
    writing(bench, "with reuse", bench.generate(1_000_000, reuse=True))
    writing(bench, "without reuse", bench.generate(1_000_000))
