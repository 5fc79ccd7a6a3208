// Paths in the core are absolute and use `/`. A Windows path keeps its drive (`C:/work`) or server (`//host/share`).

const ROOT = /^(?:[A-Za-z]:\/|\/\/(?=[^/])|\/)/;

export function joinPath(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** The parent of a root is that root. */
export function parentFolder(path: string): string {
  const slash = path.lastIndexOf("/");
  if (slash <= 0) return "/";
  return path[slash - 1] === ":" ? path.slice(0, slash + 1) : path.slice(0, slash);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The folder and each folder above it, nearest first. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = parentFolder(current)) {
    yield current;
    if (parentFolder(current) === current) return;
  }
}

/** Makes a path as a user wrote it absolute and normal. Backslashes separate only where `base` is a Windows path. */
export function resolvePath(base: string, written: string): string {
  const isWindows = base[1] === ":" || base.startsWith("//");
  const path = isWindows ? written.replaceAll("\\", "/") : written.replace(/^\/+/, "/");
  const isAbsolute = isWindows ? ROOT.test(path) : path.startsWith("/");
  const whole = isAbsolute ? path : joinPath(base, path);
  const root = ROOT.exec(whole)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return root.toUpperCase() + parts.join("/");
}

/** A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  if (!path.startsWith(folder)) return false;
  return path.length === folder.length || folder.endsWith("/") || path[folder.length] === "/";
}

export function relativePath(folder: string, path: string): string {
  let climb = "";
  for (const ancestor of foldersUpFrom(folder)) {
    if (isWithin(ancestor, path)) return climb + path.slice(ancestor.length).replace(/^\//, "");
    climb += "../";
  }
  return path;
}

/** A path as messages show it: relative within the folder, absolute outside. */
export function displayPath(folder: string, path: string): string {
  return isWithin(folder, path) ? relativePath(folder, path) || "." : path;
}

export function isPythonPath(path: string): boolean {
  return path.endsWith(".py") || path.endsWith(".pyi");
}
