"""For each file under the given folders that this Python accepts, prints a JSON line: its path and a digest of its tree."""

import ast
import json
import pathlib
import sys
import warnings
import zlib

COMPARED = (ast.Name, ast.Call, ast.Attribute, ast.Subscript, ast.BinOp, ast.BoolOp, ast.Compare, ast.Lambda, ast.Return)


def digest(tree: ast.AST) -> int:
    """Sums a checksum of each compared node's kind and lines. Before 3.12, positions inside f-strings are unreliable."""
    total = 0
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, COMPARED):
            total += zlib.crc32(f"{type(node).__name__} {node.lineno} {node.end_lineno}".encode())
        if not isinstance(node, (ast.JoinedStr, ast.pattern)):
            skipped = node.name if type(node).__name__ == "TypeAlias" else None
            pending.extend(child for child in ast.iter_child_nodes(node) if child is not skipped)
    return total


warnings.simplefilter("ignore")
for folder in sys.argv[1:]:
    for path in sorted(pathlib.Path(folder).rglob("*.py*")):
        if path.suffix in (".py", ".pyi") and path.is_file():
            try:
                print(json.dumps([str(path), digest(ast.parse(path.read_bytes()))]))
            except (SyntaxError, ValueError, RecursionError):
                pass
