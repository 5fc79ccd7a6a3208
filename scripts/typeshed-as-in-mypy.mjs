// Each mypy bundles a typeshed of a slightly different date, with a few changes of its own. These edits make the
// declarations that affect a verdict agree with it. Each must match, so an update of the stubs can't undo one unseen.

/** Applies each `[pattern, replacement]` in turn. */
function edits(...changes) {
  return (text) =>
    changes.reduce((current, [pattern, replacement]) => {
      const changed = current.replace(pattern, replacement);
      if (changed === current) throw new Error(`typeshed has changed: nothing matches ${pattern}`);
      return changed;
    }, text);
}

function importing(name, module = "collections.abc") {
  return [/^(?=from |import )/m, `from ${module} import ${name}\n`];
}

/** mypy's iterator classes name `Iterator` as a base, which shows when two of them are joined. */
const ITERATOR_BASES = [
  /^( *)class (\w+)(?:\((Generic\[.*\])\))?:(?=.*\n(?:\1 .*\n|\n)*?\1 {4}def __next__\(self\) -> (.*): \.\.\.)/gm,
  (_, indent, name, generic, item) => `${indent}class ${name}(Iterator[${item}]${generic ? `, ${generic}` : ""}):`,
];

const WITHOUT_LITERAL_STRING = [
  /^( +)@overload\n\1def (\w+)\(\s*self: LiteralString[\s\S]*?\.\.\..*\n\1@overload\n(?=\1def \2\()/gm,
  "",
];

/** `dict | dict` first tries the left side's own type, so that it can serve as a context. */
const DICT_UNION = [
  /^( +)(?:@overload\n\1)?(def __r?or__\(self, value: dict\[_T1, _T2\].*\) -> )(dict\[.*\]): \.\.\.$/gm,
  (_, indent, header, returns) => {
    const exact = `${header.replaceAll("_T1, _T2", "_KT, _VT")}dict[_KT, _VT]`;
    return [exact, header + returns].map((line) => `${indent}@overload\n${indent}${line}: ...`).join("\n");
  },
];

const BUILTINS = [
  WITHOUT_LITERAL_STRING,
  ["Iterable[bool | _LiteralInteger]", "Iterable[bool]"],
  ITERATOR_BASES,
  // The class is made by `__new__` alone, so that `frozendict(a=1)` is a sound call.
  [/(class frozendict[\s\S]*?) +def __init__\(self\) -> None: \.\.\.\n/, "$1"],
];

const TYPING = [
  ["Container(Protocol[_ContainerT_contra])", "Container(Protocol[_T_co])"],
  ["x: _ContainerT_contra", "x: object"],
  ["Iterable[_T_co], Container[Any]", "Iterable[_T_co], Container[_T_co]"],
];

/** `reversed(x)` is whatever `x.__reversed__()` returns. */
const REVERSED = [
  /^class reversed\([\s\S]*?def __next__.*/m,
  `@type_check_only
class _SupportsReversed(Protocol[_T_co]):
    def __reversed__(self) -> _T_co: ...

class reversed(Iterator[_T_co]):
    @overload
    def __new__(cls, sequence: _SupportsReversed[_T], /) -> _T: ...
    @overload
    def __new__(cls, sequence: SupportsLenAndGetItem[_T_co], /) -> Self: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> _T_co: ...`,
];

const COROUTINE_PROTOCOL = [
  /^(class Coroutine\(Awaitable\[\w+\], )Generic(\[.*\]\):\n) +__name__: str\n +__qualname__: str\n/m,
  "@runtime_checkable\n$1Protocol$2",
];

const SINCE_2_5 = [
  [/^ellipsis = EllipsisType/m, ""],
  [/(class tuple\([\s\S]*?def __hash__\(self)\)/, "$1: tuple[Hashable, ...])"],
  importing("Hashable"),
];

/** By the stub's path. */
const AS_IN_MYPY = {
  "builtins.pyi": edits(...BUILTINS, DICT_UNION),
  "typing.pyi": edits(...TYPING),
  "typing_extensions.pyi": edits([/^class Sentinel:/m, "Sentinel = sentinel\n\nclass sentinel:\n    __name__: str"]),
  "types.pyi": edits([/(def __r?or__\(self, value: Any, \/\) -> UnionType):/g, "$1 | GenericAlias:"]),
  "_asyncio.pyi": edits(
    ["class Future(Awaitable[_T])", "class Future(Awaitable[_T], Iterable[_T])"],
    importing("Iterable"),
  ),
  "_ctypes.pyi": edits([/@property\n +def raw\(.*\n +@raw\.setter\n.*/, "raw: bytes"]),
  "_operator.pyi": edits(
    [/^@overload\ndef (add|mod|mul|sub)\(.*\n@overload\ndef \1\(.*/gm, "def $1(a, b, /): ..."],
    [/^(def [^i]\w*)\(a, b, \/\):/gm, "$1(a: Any, b: Any, /) -> Any:"],
  ),
  "argparse.pyi": edits([/^SUPPRESS: Final.*/m, "SUPPRESS: str"]),
  "contextlib.pyi": edits([
    /^@overload\ndef (?:async)?contextmanager\(.*\n@overload\n@deprecated\([\s\S]*?\n\)\n/gm,
    "",
  ]),
  "fnmatch.pyi": edits(
    [
      /^ *def (?:fnmatch|filter|filterfalse)\(.*\) ->/gm,
      (header) => header.replaceAll("AnyStr", "AnyStr | PathLike[AnyStr]"),
    ],
    importing("PathLike", "os"),
  ),
  "csv.pyi": edits(ITERATOR_BASES, importing("Iterator")),
  "fileinput.pyi": edits(ITERATOR_BASES, importing("Iterator")),
  "itertools.pyi": edits(ITERATOR_BASES),
  // Unchanged, but a module is found only in a folder that has its package.
  "multiprocessing/__init__.pyi": edits(),
  "multiprocessing/pool.pyi": edits(["IMapIterator(Generic[_T])", "IMapIterator(Iterator[_T])"], importing("Iterator")),
  "sqlite3/__init__.pyi": edits(["class Cursor:", "class Cursor(Iterator[Any]):"]),
};

/** By the folder that they go into. A row of shared/project/releases/table.ts lays its folder over the earlier ones. */
export const ADJUSTED_STUBS = {
  mypy: AS_IN_MYPY,
  "mypy-2.4": {
    "builtins.pyi": edits(...BUILTINS, DICT_UNION, REVERSED),
    "typing.pyi": edits(...TYPING, COROUTINE_PROTOCOL),
  },
  "mypy-2.5": { "builtins.pyi": edits(...BUILTINS, REVERSED, ...SINCE_2_5) },
};
