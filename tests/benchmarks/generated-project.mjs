// A project of any size: packages of ordinary classes and functions, which all use one core module.

import fs from "node:fs";
import path from "node:path";

const CLASSES_PER_MODULE = 12;
const MODULES_PER_PACKAGE = 20;

export const CORE = `def weigh(name: str) -> int:
    extra: int = 0
    return len(name) + extra
`;

const classText = (n, earlier) => `
class Crate${n}:
    """Holds named parts."""

    def __init__(self, label: str, limit: int | None = None) -> None:
        self.label = label
        self.limit = 10 if limit is None else limit
        self.parts: dict[str, list[int]] = {}

    def add(self, name: str, *sizes: int) -> bool:
        if len(self.parts) >= self.limit:
            return False
        self.parts.setdefault(name, []).extend(sizes)
        return True

    def total(self) -> int:
        result = weigh(self.label)
        for name, sizes in self.parts.items():
            if name.startswith("_"):
                continue
            result += sum(size for size in sizes if size > 0)
        return result


def fill${n}(names: list[str], other: ${earlier} | None = None) -> Crate${n}:
    crate = Crate${n}(f"crate {len(names)}")
    for index, name in enumerate(sorted(names)):
        if not crate.add(name.strip(), index):
            raise ValueError(name)
    if other is not None:
        crate.add(other.label, other.total())
    return crate

`;

function moduleText(index) {
  const imports = index === 0 ? "" : `from .part${index - 1} import Crate0 as Earlier\n`;
  const classes = Array.from({ length: CLASSES_PER_MODULE }, (_, n) =>
    classText(n, index === 0 ? "Crate0" : "Earlier"),
  );
  return `from generated.core import weigh\n${imports}${classes.join("")}`;
}

/** Writes about that many lines into `folder`, and returns the path of their top package. */
export function generateProject(folder, lines) {
  const root = path.join(folder, "generated");
  const modules = Array.from({ length: MODULES_PER_PACKAGE }, (_, index) => moduleText(index));
  const linesPerPackage = modules.join("").split("\n").length;
  for (let n = 0; n * linesPerPackage < lines; n++) {
    fs.mkdirSync(path.join(root, `area${n}`), { recursive: true });
    fs.writeFileSync(path.join(root, `area${n}/__init__.py`), "");
    for (const [index, text] of modules.entries()) fs.writeFileSync(path.join(root, `area${n}/part${index}.py`), text);
  }
  fs.writeFileSync(path.join(root, "__init__.py"), "");
  fs.writeFileSync(path.join(root, "core.py"), CORE);
  return root;
}
