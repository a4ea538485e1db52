"""The language server beside `andor check`, and the formatter as its input grows."""

import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

import shapes
from harness import Bench

LINES = 5_000
Message = dict[str, Any]


class Editor:
    """One server with one open file, whose first line is a comment to type in."""

    def __init__(self, bench: Bench, path: Path) -> None:
        self.server = subprocess.Popen([bench.andor, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri, self.version = path.as_uri(), 0
        capabilities = {"textDocument": {"publishDiagnostics": {"versionSupport": True}}}
        document = {"uri": self.uri, "languageId": "andor", "version": 0, "text": path.read_text(encoding="utf-8")}
        self.send(
            {"id": 0, "method": "initialize", "params": {"capabilities": capabilities}},
            {"method": "initialized", "params": {}},
            {"method": "textDocument/didOpen", "params": {"textDocument": document}},
        )
        self.receive()
        self.await_diagnostics()

    def send(self, *messages: Message) -> None:
        assert self.server.stdin
        bodies = (json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages)
        self.server.stdin.write(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies))
        self.server.stdin.flush()

    def receive(self) -> Message:
        assert self.server.stdout
        length = int(self.server.stdout.readline().split(b":")[1])
        message: Message = json.loads(self.server.stdout.read(len(b"\r\n") + length))
        return message

    def edit(self) -> Message:
        """Breaks the file with one keystroke, or mends it with the next."""
        self.version += 1
        place = {"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 1}}
        change = {"range": place, "text": "!" if self.version % 2 else "/"}
        document = {"uri": self.uri, "version": self.version}
        return {"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": [change]}}

    def await_diagnostics(self) -> int:
        """Waits for those of the last edit, and returns how many checks it saw."""
        checks = 1
        while (published := self.receive()["params"])["version"] != self.version:
            checks += 1
        assert any(found["severity"] == 1 for found in published["diagnostics"]) == bool(self.version % 2)
        return checks

    def keystroke(self) -> float:
        started = time.perf_counter()
        self.send(self.edit())
        self.await_diagnostics()
        return time.perf_counter() - started

    def resident_bytes(self) -> int:
        return 1024 * int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.server.pid)]))

    def close(self) -> None:
        self.send({"id": 1, "method": "shutdown"}, {"method": "exit"})
        self.server.communicate()


def source(bench: Bench, name: str, text: str) -> Path:
    return bench.write(f"edited-{name}.andor", f"// Typed in.\n{text}")


def generated(bench: Bench, lines: int) -> str:
    """A random program of about that many lines."""
    sample = bench.generate(20_000).read_text(encoding="utf-8").count("\n")
    return bench.generate(20_000 * lines // sample).read_text(encoding="utf-8")


def latency(bench: Bench) -> None:
    texts = {"generated": generated(bench, LINES), "wide": shapes.wide(LINES // 5), "one block": shapes.single(3_725)}
    for name, text in texts.items():
        path = source(bench, name, text)
        editor = Editor(bench, path)
        # In turns, so that both meet the same load. A wait can only be timed by the clock.
        edits, checks = [], []
        for _ in range(40):
            edits.append(editor.keystroke())
            started = time.perf_counter()
            subprocess.run([bench.andor, "check", path], check=True, capture_output=True)
            checks.append(time.perf_counter() - started)
        edit, check, lines = statistics.median(edits), statistics.median(checks), text.count("\n")
        detail = f"{lines:,} lines: {edit * 1e3:.1f} ms, check {check * 1e3:.1f} ms"
        bench.at_most(f"edit to diagnostics / check, {name}", edit / check, 1.5, detail)
        editor.send(*[editor.edit() for _ in range(100)])
        bench.at_most(f"checks for a burst of 100 edits, {name}", editor.await_diagnostics(), 1)
        editor.close()


def memory(bench: Bench) -> None:
    editor = Editor(bench, source(bench, "memory", generated(bench, LINES // 10)))
    sizes = []
    for edits in (100, 9_900):
        for _ in range(edits):
            editor.keystroke()
        sizes.append(editor.resident_bytes())
    editor.close()
    detail = f"{sizes[0] / 1e6:.1f} MB, then {sizes[1] / 1e6:.1f} MB; {LINES // 10} lines, each edit checked"
    bench.at_most("memory after 10,000 edits / after 100", sizes[1] / sizes[0], 1.1, detail)


def one_line(size: int) -> str:
    return "and Main { in -> " + " -> ".join(f"[Step {step}]" for step in range(size)) + " -> out }\n"


def formatter(bench: Bench) -> None:
    for shape in (shapes.wide, shapes.single, one_line):
        times = []
        for size in (5_000, 50_000):
            # Without its last line end, no file is formatted already.
            path = bench.write("untidy.andor", shape(size).rstrip())
            times.append(bench.measure([bench.andor, "fmt", "--check", path], status=1).seconds)
        detail = f"{path.stat().st_size / 1e6:.1f} MB in {times[1]:.2f} s"
        bench.at_most(f"fmt, ten times the input, {shape.__name__}", times[1] / times[0], 15, detail)


def run(bench: Bench) -> None:
    latency(bench)
    memory(bench)
    formatter(bench)
