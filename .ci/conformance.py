"""What the checks of the json and toml examples share. Each takes the folder of public data as its argument."""

import json
import re
import subprocess
import sys
from pathlib import Path

DATA = Path(sys.argv[1] if len(sys.argv) > 1 else "../shared/data")


class Example:
    def __init__(self, name):
        # With the features of the whole workspace, the test command's build serves again.
        command = ["cargo", "build", "--workspace", "--example", name, "--message-format=json-render-diagnostics"]
        report = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines()
        self.executable = next(filter(None, (json.loads(line).get("executable") for line in report)))

    def run(self, *arguments):
        return subprocess.run([self.executable, *arguments], capture_output=True, encoding="utf-8", timeout=60)

    def output(self, *arguments):
        result = self.run(*arguments)
        require(result.returncode == 0 and not result.stderr, f"exit status {result.returncode}\n{result.stderr}")
        return result.stdout

    def refuses(self, path):
        """The message gives a place in the file or, if the file is not UTF-8, says that."""
        result = self.run(path)
        require(result.returncode == 1 and not result.stdout, f"exit status {result.returncode}\n{result.stderr}")
        require(len(result.stderr) < 4000, "the message is huge")
        content = path.read_bytes()
        # UTF-16 without a byte order mark can be valid UTF-8 by accident.
        if not is_utf8(content) or (b"\0" in content[:2] and "UTF-16" in result.stderr):
            require("not UTF-8" in result.stderr, f"the encoding is not named\n{result.stderr}")
            return
        place = re.search(rf"--> {re.escape(str(path))}:(\d+):(\d+)\n", result.stderr)
        require(place, f"no place\n{result.stderr}")
        lines = re.split(r"\r\n|\r|\n", content.decode())
        line, column = int(place[1]), int(place[2])
        is_inside = 1 <= line <= len(lines) and 1 <= column <= len(lines[line - 1]) + 1
        require(is_inside, f"the place is outside the file\n{result.stderr}")


class Wrong(Exception):
    pass


def require(condition, complaint):
    if not condition:
        raise Wrong(complaint)


def is_utf8(content):
    return content.decode(errors="replace").encode() == content


def tally(title, count, paths, check):
    """Whether there are exactly `count` paths, and all pass."""
    paths, passed = sorted(paths), 0
    for path in paths:
        try:
            check(path)
            passed += 1
        except Wrong as complaint:
            print(f"{path}: {complaint}", file=sys.stderr)
    print(f"{title}: {passed} of {count}" + ("" if len(paths) == count else f", but {DATA} has {len(paths)}"))
    return passed == len(paths) == count
