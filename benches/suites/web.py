"""The npm package and the playground beside Mermaid, in Chromium: time to draw, the first picture, and size."""

import gzip
import json
import subprocess
from pathlib import Path

from harness import ROOT, Bench, Command

from suites.flowcharts import MERMAIDS
from suites.pictures import output

NETWORKS = {"local": "from this machine", "slow": "at 20 Mbit/s"}


def beside_mermaid(bench: Bench, source: Path, mermaid: Path) -> None:
    command: Command = ["node", ROOT / "benches" / "page.js", bench.scratch / source.stem]
    command += [source.resolve(), mermaid.resolve()]
    times = json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    for name, package in MERMAIDS.items():
        ours, theirs = times["warm"]["andor"], times["warm"][package]
        bench.at_least(f"{source.stem}: time of {name} / ours", theirs / ours, 100, f"{ours:.2f} ms, {theirs:.1f} ms")
        for network, words in NETWORKS.items():
            ours, playground, theirs = (times[network][page] for page in ("andor", "playground", package))
            detail = f"{ours} ms, {theirs} ms; the whole playground {playground} ms"
            bench.at_least(f"{source.stem}: first picture {words}, {name} / ours", theirs / ours, 1, detail)


def run(bench: Bench) -> None:
    subprocess.run([ROOT / "release" / "build", "playground"], check=True, stdout=subprocess.DEVNULL)
    source, tools = (
        len(gzip.compress((ROOT / "npm" / "wasm" / f"{name}.wasm").read_bytes(), 6)) / 1e6
        for name in ("source", "tools")
    )
    bench.at_most("the module that draws, gzipped, in MB", source, 1)
    bench.show("the module for verify, import and npx, gzipped, in MB", tools, "")
    bench.note("a drawing is the SVG's text; a first picture is on the screen, in a browser that has just started")
    if bench.flows is None:
        bench.note("without --flows, Mermaid draws what andor writes for it")
        example = ROOT / "examples" / "repair.andor"
        text = output([bench.andor, "build", example, "--format", "mermaid"])
        beside_mermaid(bench, example, bench.write("ours.mmd", text))
        return
    for mermaid in sorted(bench.flows.glob("*.mmd")):
        beside_mermaid(bench, mermaid.with_suffix(".andor"), mermaid)
