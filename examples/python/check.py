"""Holds the python example against `ast.parse`, on the standard library and mutations of it, and measures recovery."""

import argparse
import ast
import collections
import concurrent.futures
import io
import keyword
import pathlib
import random
import re
import subprocess
import sys
import sysconfig
import tempfile
import token
import tokenize
import warnings

LONGEST_SAMPLE = 40
TOKENS = keyword.kwlist + keyword.softkwlist + sorted(token.EXACT_TOKEN_TYPES) + "name 42 2j 's' b's' \n".split(" ")
INDENTS = [" ", "  ", "    ", "\t"]
SAVED_AS = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: re.sub(r"(?m)^(    )+", lambda blanks: "\t" * (len(blanks[0]) // 4), text),
    "a byte order mark": lambda text: "\ufeff" + text,
    "no last line break": lambda text: text.rstrip("\n"),
}


def parse(text):
    """CPython's tree and its complaint, of which one is `None`."""
    warnings.simplefilter("ignore")
    try:
        return ast.parse(text.removeprefix("\ufeff")), None
    except (SyntaxError, ValueError) as error:
        return None, getattr(error, "msg", str(error))


def samples_of(path):
    """The short statements and methods of a file, or `None` unless it is UTF-8 that CPython accepts."""
    try:
        text = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        return None
    tree, _ = parse(text)
    if tree is None:
        return None
    lines, samples = text.split("\n"), []
    for outer in tree.body:
        is_long_class = isinstance(outer, ast.ClassDef) and outer.end_lineno - outer.lineno > LONGEST_SAMPLE
        for node in outer.body if is_long_class else [outer]:
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
            if node.end_lineno - first < LONGEST_SAMPLE:
                samples.append("\n".join(["class C:"] * is_long_class + lines[first - 1 : node.end_lineno] + [""]))
    return samples


def mutate_token(text, rng):
    """Deletes a token, replaces it, or inserts one in front of it."""
    starts = [0] + [match.end() for match in re.finditer("\n", text)]
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    old = rng.choice([it for it in tokens if it.string.strip(" \t") and it.type != token.COMMENT])
    start, end = (starts[line - 1] + column for line, column in (old.start, old.end))
    new = rng.choice(["", rng.choice(TOKENS), f"{rng.choice(TOKENS)} {old.string}"])
    before = " " if text[start - 1 : start].strip() else ""
    after = " " if new and text[end : end + 1].strip() else ""
    return text[:start] + before + new + after + text[end:]


def mutate_indentation(text, rng):
    """Moves a line in or out, or trades its blanks for tabs."""
    lines = text.split("\n")
    index = rng.choice([index for index, line in enumerate(lines) if line.strip()])
    code = lines[index].lstrip(" \t")
    old, step = lines[index].removesuffix(code), rng.choice(INDENTS)
    choices = {old + step, step + old, old[: -len(step)], "", old.replace("    ", "\t"), old.replace(" " * 8, "\t")}
    lines[index] = rng.choice(sorted(choices - {old})) + code
    return "\n".join(lines)


def errors_in_files(program, paths):
    """For each path, the example's errors as `(line, message)`."""
    run = subprocess.run([program, "--brief", *paths], stderr=subprocess.PIPE, encoding="utf-8")
    errors = {str(path): [] for path in paths}
    for report in run.stderr.split("\n")[:-1]:
        match = re.fullmatch(r"(.*?\.py):(\d+):\d+: (.*)", report)
        if not match:
            sys.exit(f"the example said: {report}")
        errors[match[1]].append((int(match[2]), match[3]))
    if run.returncode != any(errors.values()):
        sys.exit(f"the example ended with status {run.returncode}")
    return list(errors.values())


def errors_in(program, texts):
    with tempfile.TemporaryDirectory() as folder:
        paths = [pathlib.Path(folder, f"{index}.py") for index in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_bytes(text.encode())
        return errors_in_files(program, paths)


def report(claim, trials, aim, options):
    """Each trial is `None`, or the kind of a miss and its text. Says whether `aim` percent did not miss."""
    misses = [trial for trial in trials if trial]
    hits = len(trials) - len(misses)
    print(f"{claim}: {100 * hits / len(trials):.2f}% ({hits} of {len(trials)}), aim {aim}%")
    for kind, count in collections.Counter(kind for kind, _ in misses).most_common():
        print(f"{count:>6} {kind}")
    if options.misses:
        print(*(f"--- {kind}\n{text}" for kind, text in misses), sep="\n")
    return 100 * hits >= aim * len(trials)


def compare(text, errors):
    _, complaint = parse(text)
    if bool(complaint) != bool(errors):
        return f"only CPython refuses: {complaint}" if complaint else f"only the example refuses: {errors[0][1]}", text


def check_library(options):
    """Gives whether every file is accepted, and the samples of all."""
    library = pathlib.Path(sysconfig.get_path("stdlib"))
    paths = sorted(path for path in library.rglob("*.py") if "site-packages" not in path.parts)
    with concurrent.futures.ProcessPoolExecutor() as pool:
        samples = pool.map(samples_of, paths, chunksize=20)
        sound = {path: found for path, found in zip(paths, samples) if found is not None}
        halves = [list(sound)[: len(sound) // 2], list(sound)[len(sound) // 2 :]]
        errors = sum(pool.map(errors_in_files, [options.program] * 2, halves), [])
    trials = [(f"{path}:{found[0][0]}: {found[0][1]}", "") if found else None for path, found in zip(sound, errors)]
    return report("files of the standard library are accepted", trials, 100, options), sum(sound.values(), [])


def check_verdicts(claim, texts, aim, options):
    """Gives whether enough verdicts are CPython's, and the refused texts with their errors."""
    errors = errors_in(options.program, texts)
    refused = [(text, found) for text, found in zip(texts, errors) if found]
    trials = list(map(compare, texts, errors))
    return report(f"{claim} ({len(refused)} refused) get CPython's verdict", trials, aim, options), refused


def check_recovery(mistakes, rng, options):
    single = [("more errors", f"{text}{errors}") if len(errors) > 1 else None for text, errors in mistakes]
    pairs = [rng.sample(mistakes, 2) for _ in range(options.mutations // 4)]
    # The `pass` ends the first text's blocks, so that an indented start of the second is still a mistake.
    texts = [f"{first}\npass\n{second}" for (first, _), (second, _) in pairs]
    double = []
    for ((first, _), (_, alone)), text, errors in zip(pairs, texts, errors_in(options.program, texts)):
        is_found = first.count("\n") + 2 + alone[0][0] in (line for line, _ in errors)
        double.append(None if is_found else ("the second is hidden", f"{text}{errors}"))
    return [
        report("one mistake gives exactly one error", single, 90, options),
        report("a mistake is still found after another", double, 90, options),
    ]


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("program", help="the built example")
    arguments.add_argument("--seed", type=int, default=1)
    arguments.add_argument("--mutations", type=int, default=4000, help="of tokens; half as many are of indentation")
    arguments.add_argument("--misses", action="store_true", help="print each text that misses")
    options = arguments.parse_args()
    rng = random.Random(options.seed)

    is_accepted, samples = check_library(options)

    def sound_samples(count):
        return [text for text in rng.sample(samples, count) if parse(text)[0]]

    saved = [save(text) for text in sound_samples(200) for save in SAVED_AS.values()]
    tokens = [mutate_token(text, rng) for text in sound_samples(options.mutations)]
    indentation = [mutate_indentation(text, rng) for text in sound_samples(options.mutations // 2)]
    results, mistakes = zip(
        check_verdicts(f"texts saved with {', '.join(SAVED_AS)}", saved, 100, options),
        check_verdicts("mutations of tokens", tokens, 99, options),
        check_verdicts("mutations of indentation", indentation, 99, options),
    )
    return all([is_accepted, *results, *check_recovery(sum(mistakes, []), rng, options)])


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
