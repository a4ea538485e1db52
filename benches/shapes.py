"""Source of a given size, in the shapes that stress a compiler in different ways."""


def wide(size: int) -> str:
    """One fork of `size` small blocks."""
    branches = "".join(f"    [Start] -> [Part {part} = Part{part}] -> [End]\n" for part in range(size))
    parts = "".join(
        f"\nor Part{part} {{\n    in -> [Try] -> (tried) -> [Keep], [Drop] -> out\n}}\n" for part in range(size)
    )
    return f"and Main {{\n    in -> [Start]\n{branches}    [End] -> out\n}}\n{parts}"


def deep(size: int) -> str:
    """`size` blocks, each inside the one before."""
    blocks = [
        "or L{} {{\n    in -> [Ask] -> (asked) -> [x = L{}], [Skip] -> (done) -> [Tell] -> out\n}}\n\n",
        "and L{} {{\n    in -> [Open] -> [x = L{}], [Log] -> [Close] -> out\n}}\n\n",
    ]
    levels = (blocks[level % 2].format(level, level + 1) for level in range(size))
    return "".join(levels) + f"net L{size} = [Last]\n"


def single(size: int) -> str:
    """One state machine of `size` states, with loops and short cuts."""
    lines = ["in -> (s0)", f"(s{size}) -> out"]
    for state in range(size):
        lines.append(f"(s{state}) -> [Step {state}] -> (s{state + 1})")
        if state % 5 == 4:
            lines.append(f"(s{state}) -> [Redo {state}] -> (s{state - 3})")
        if state % 7 == 0 and state + 3 <= size:
            lines.append(f"(s{state}) -> [Skip {state}] -> (s{state + 3})")
    return "or Main {\n" + "".join(f"    {line}\n" for line in lines) + "}\n"
