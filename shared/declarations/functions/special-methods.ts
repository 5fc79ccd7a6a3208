const ARITHMETIC = [
  "add",
  "and",
  "divmod",
  "floordiv",
  "lshift",
  "matmul",
  "mod",
  "mul",
  "or",
  "pow",
  "rshift",
  "sub",
  "truediv",
  "xor",
];
const OTHERS = [
  "abs",
  "complex",
  "contains",
  "del",
  "delattr",
  "delitem",
  "enter",
  "eq",
  "exit",
  "float",
  "ge",
  "getattr",
  "getattribute",
  "getitem",
  "gt",
  "hex",
  "int",
  "invert",
  "iter",
  "le",
  "len",
  "lt",
  "ne",
  "neg",
  "oct",
  "pos",
  "repr",
  "reversed",
  "setitem",
  "str",
];

const CALLED_BY_POSITION: ReadonlySet<string> = new Set(
  [...ARITHMETIC.flatMap((name) => [name, `r${name}`, `i${name}`]), ...OTHERS].map((name) => `__${name}__`),
);

/** Python passes these methods their arguments by position, so the names of their parameters don't count. */
export function isCalledByPosition(methodName: string): boolean {
  return CALLED_BY_POSITION.has(methodName);
}
