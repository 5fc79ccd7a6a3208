"""Measures `eider annotate` and `eider stubgen` on copies of installed packages.

    python tests/benchmarks/adoption.py annotate click werkzeug [--show] [--keep DIR]
    python tests/benchmarks/adoption.py stubgen yaml docutils networkx [--show] [--keep DIR]

Build first, and use a Python that has mypy and the packages. mypy is the judge: two annotations agree if it reveals
the same type for both, in any order of union items.
"""

import argparse
import ast
import collections
import importlib.util
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

EIDER = ["node", str(pathlib.Path(__file__).resolve().parents[2] / "dist/eider.js")]
PYTHON = f"--python-executable={sys.executable}"


def run(command, folder):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def eider(folder, *args):
    result = run([*EIDER, *args, PYTHON], folder)
    if result.returncode != 0:
        sys.exit(result.stderr)


def mypy(folder, package, *flags):
    result = run([sys.executable, "-m", "mypy", f"--cache-dir={os.devnull}", *flags, package], folder)
    if result.returncode > 1:
        sys.exit(result.stdout + result.stderr)
    return result.stdout


def copy(package, folder):
    source = importlib.util.find_spec(package).submodule_search_locations[0]
    shutil.copytree(source, folder / package, ignore=shutil.ignore_patterns("__pycache__", "tests"))


def functions(tree):
    return [node for node in ast.walk(tree) if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))]


def rewrite(folder, change):
    """Calls change(key, function) on every function. The key survives a change of imports."""
    for path in sorted(folder.rglob("*.py")):
        tree = ast.parse(path.read_bytes())
        for index, node in enumerate(sorted(functions(tree), key=lambda node: node.lineno)):
            change(f"{path.relative_to(folder)}:{index}:{node.name}", node)
        path.write_text(ast.unparse(ast.fix_missing_locations(tree)), encoding="utf-8")


def canonical(text):
    """A revealed type with each union's items sorted."""
    levels = [[[""]]]
    for token in re.findall(r"[\[\],|]|[^\[\],|]+", text + "]"):
        if token == "[":
            levels.append([[""]])
        elif token == ",":
            levels[-1].append([""])
        elif token == "|":
            levels[-1][-1].append("")
        elif token != "]":
            levels[-1][-1][-1] += token.strip()
        else:
            inside = ", ".join(" | ".join(sorted(union)) for union in levels.pop())
            if not levels:
                return inside
            levels[-1][-1][-1] += f"[{inside}]"


def return_types(folder, package):
    """What mypy makes of each return annotation. In code for another platform, the annotation's text."""
    written = {}

    def probe(key, node):
        if node.returns is not None:
            text = node.returns.value if isinstance(getattr(node.returns, "value", 0), str) else ast.unparse(node.returns)
            written[key] = re.sub(r"\b(t|typing|cabc)\.", "", text)
            node.body.insert(0, ast.parse(f"reveal_type(({key!r}, probe.cast({text!r}, 0)))").body[0])
            node.body.insert(0, ast.parse("import typing as probe").body[0])

    rewrite(folder, probe)
    revealed = re.findall(r"""Revealed type is "tuple\[Literal\['(.*?)'\]\?, (.*)\]"$""", mypy(folder, package), re.M)
    return {key: canonical(text) for key, text in {**written, **dict(revealed)}.items()}


def importable(folder, package):
    script = (
        "import importlib, pathlib\n"
        f"for path in sorted(pathlib.Path({package!r}).rglob('*.py')):\n"
        "    name = '.'.join(path.with_suffix('').parts).removesuffix('.__init__')\n"
        "    try: importlib.import_module(name); print(name)\n"
        "    except Exception: pass"
    )
    return set(run([sys.executable, "-B", "-c", script], folder).stdout.split())


def measure_annotate(package, root, show):
    original, stripped, judged = root / "original", root / "stripped", root / "judged"
    copy(package, original)
    copy(package, stripped)
    modules = importable(original, package)
    rewrite(stripped, lambda key, node: setattr(node, "returns", None))
    eider(stripped, "annotate", "--write", package)
    still = importable(stripped, package) & modules
    shutil.copytree(stripped, judged)
    theirs, ours = return_types(original, package), return_types(judged, package)
    back = [key for key in theirs if key in ours]
    differing = [key for key in back if theirs[key] != ours[key]]
    valued = [key for key in back if theirs[key] != "None"]
    if show:
        for key in differing:
            print(f"  {key}: {theirs[key]}  <>  {ours[key]}")
    agreeing = len(back) - len(differing)
    print(
        f"{package}: {len(back)} of {len(theirs)} came back ({len(back) / len(theirs):.1%}); "
        f"{agreeing} agree ({agreeing / len(back):.1%}); "
        f"without `-> None`, {len(set(valued) - set(differing))} of {len(valued)}; "
        f"{len(still)} of {len(modules)} modules still import"
    )
    return 2 * len(back) >= len(theirs) and agreeing >= 0.9 * len(back) and still == modules


def measure_stubgen(package, root, show):
    copy(package, root)
    eider(root, "stubgen", package)
    trees = [ast.parse(path.read_bytes(), path) for path in (root / "out").rglob("*.pyi")]
    defined = [node for tree in trees for node in functions(tree)]
    errors = re.findall(r"^.*: error: .*\[([\w-]+)\]$", output := mypy(root / "out", package), re.M)
    if show:
        print(output)
    undefined = sum(code in ("name-defined", "attr-defined", "used-before-def") for code in errors)
    print(
        f"{package}: {len(trees)} stubs parse; {undefined} undefined names; "
        f"{sum(node.returns is not None for node in defined)} of {len(defined)} functions have a return type; "
        f"mypy's errors: {dict(collections.Counter(errors).most_common())}"
    )
    return undefined == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", choices=["annotate", "stubgen"])
    parser.add_argument("packages", nargs="+")
    parser.add_argument("--show", action="store_true", help="list what differs, or mypy's errors")
    parser.add_argument("--keep", type=pathlib.Path, help="work in this new folder, and leave it")
    args = parser.parse_args()
    measure = measure_annotate if args.command == "annotate" else measure_stubgen
    with tempfile.TemporaryDirectory() as scratch:
        root = args.keep or pathlib.Path(scratch)
        return all([measure(package, root / package, args.show) for package in args.packages])


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
