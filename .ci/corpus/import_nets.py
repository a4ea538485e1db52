"""Imports the public nets. Those from IBM have unique labels, so they are compared label by label."""

import csv
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

ANDOR = os.environ["ANDOR"]
CORPUS = Path(os.environ["SHARED"]) / "corpus"
SOUND_IBM_NETS = 435
WITHOUT_MIXED = 309
# Only every so-manyth unsound IBM or SAP net is imported, since `verify` is checked on all.
STRIDE = 8

# The places, the transitions, the arcs, the inputs and the outputs, by label.
Net = tuple[list[str], list[str], list[tuple[str, str]], list[str], list[str]]


def andor(*arguments: str | Path, source: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([ANDOR, *arguments], input=source, capture_output=True, encoding="utf-8", check=False)


def net_of_pnml(path: Path) -> Net:
    root = ElementTree.parse(path).getroot()
    places, transitions = (
        {node.attrib["id"]: node.findtext("{*}name/{*}text", "") for node in root.iterfind(f".//{{*}}page/{{*}}{tag}")}
        for tag in ("place", "transition")
    )
    labels = places | transitions
    assert len(set(labels.values())) == len(labels), f"{path} repeats a label"
    arcs = sorted((labels[arc.attrib["source"]], labels[arc.attrib["target"]]) for arc in root.iterfind(".//{*}arc"))
    inputs, outputs = (sorted(set(labels.values()) - {arc[end] for arc in arcs}) for end in (1, 0))
    return sorted(places.values()), sorted(transitions.values()), arcs, inputs, outputs


def net_of_json(text: str) -> Net:
    net = json.loads(text)
    labels = {node["id"]: node["label"] or "" for node in net["places"] + net["transitions"]}
    places, transitions = (sorted(labels[node["id"]] for node in net[key]) for key in ("places", "transitions"))
    inputs, outputs = (sorted(labels[end] for end in net[key]) for key in ("inputs", "outputs"))
    return places, transitions, sorted((labels[a], labels[b]) for a, b in net["arcs"]), inputs, outputs


def check(row: dict[str, str]) -> tuple[str | None, bool]:
    """What is wrong with one net's import, and whether its source has a `mixed` block."""
    path = CORPUS / row["file"]
    imported = andor("import", path)
    source, status = imported.stdout, imported.returncode
    is_mixed = re.search(r"^mixed ", source, re.MULTILINE) is not None
    is_sound_ibm = row["verdict"] == "sound" and row["file"].startswith("ibm/")
    allowed = [0] if is_sound_ibm or row["and_or"] == "yes" else [1] if row["verdict"] == "unsound" else [0, 1, 3]
    if status not in allowed or (status != 0 and "error: " not in imported.stderr):
        return f"exit status {status}: {imported.stderr}", is_mixed
    if not source:
        is_excused = row["verdict"] == "open" or "has the weight" in imported.stderr
        return None if status == 1 and is_excused else f"no source: {imported.stderr}", is_mixed
    built = andor("build", "-", "--format", "json", source=source)
    codes = set(re.findall(r"^(?:error|warning)\[([a-z-]+)\]", built.stderr, re.MULTILINE | re.IGNORECASE))
    if status != 0:
        is_right = built.returncode == 1 and codes and all(code.endswith("-mixed") for code in codes)
        return None if is_right else f"its source should fail at a `mixed` block alone: {built.stderr}", is_mixed
    if built.returncode != 0 or built.stderr:
        return f"its source does not build cleanly: {built.stderr}", is_mixed
    if is_mixed and row["and_or"] == "yes":
        return "it is an AND-OR net, but has a `mixed` block", is_mixed
    if is_sound_ibm and net_of_json(built.stdout) != net_of_pnml(path):
        return "it builds back to another net", is_mixed
    return None, is_mixed


def main() -> None:
    with (CORPUS / "verdicts.tsv").open(encoding="utf-8") as table:
        rows = [
            row
            for number, row in enumerate(csv.DictReader(table, delimiter="\t"))
            if row["verdict"] != "unsound" or not row["file"].startswith(("ibm/", "sap/")) or number % STRIDE == 0
        ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(zip(rows, pool.map(check, rows), strict=True))
    faults = [f"{row['file']}: {fault}" for row, (fault, _) in results if fault]
    ibm = [mixed for row, (_, mixed) in results if row["verdict"] == "sound" and row["file"].startswith("ibm/")]
    print(f"{len(rows)} nets; of {len(ibm)} sound IBM nets, {ibm.count(False)} need no `mixed` block")
    if faults or len(ibm) != SOUND_IBM_NETS or ibm.count(False) < WITHOUT_MIXED:
        sys.exit("\n".join(faults) or f"expected {SOUND_IBM_NETS} nets, and at least {WITHOUT_MIXED} such")


if __name__ == "__main__":
    main()
