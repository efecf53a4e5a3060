#!/usr/bin/env python3
"""Counts the opcodes that classic cases run: as the original compiler built them, and as pxd does.

A case is NAME.prg with the original's binary NAME.cde beside it. Only programs that end in both runs are counted.
"""
import argparse
import json
import subprocess
import sys
from pathlib import Path


def opcodes_by_program(pxd: str, file: Path) -> dict[str, int]:
    """Reads the log's `end` records, whose message is `after N opcodes`."""
    command = [pxd, "run", file, "--frame-ms", "16", "--frames", "1000", "--log-level", "info", "--log-json"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{file} did not run:\n{run.stderr}")
    # The compiler's warnings share standard error with the log.
    records = [json.loads(line) for line in run.stderr.splitlines() if line.startswith('{"level"')]
    return {record["program"]: int(record["message"].split()[1]) for record in records if record["event"] == "end"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="the folder of cases")
    parser.add_argument("--pxd", default="build/bin/pxd", help="the command (default: %(default)s)")
    options = parser.parse_args()

    pairs = []
    for binary in sorted(options.cases.glob("*.cde")):
        original = opcodes_by_program(options.pxd, binary)
        compiled = opcodes_by_program(options.pxd, binary.with_suffix(".prg"))
        pairs += [(count, compiled[name]) for name, count in original.items() if name in compiled and count > 0]
    if not pairs:
        sys.exit(f"{options.cases} holds no case with a program that ends")
    before, after = map(sum, zip(*pairs))
    savings = sorted(1 - new / old for old, new in pairs)
    print(f"{len(pairs)} programs: {before} opcodes from the original compiler, {after} from pxd")
    print(f"{1 - after / before:.1%} fewer in all, and {savings[len(savings) // 2]:.1%} fewer in the median program")


if __name__ == "__main__":
    main()
