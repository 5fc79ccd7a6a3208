/**
 * Compares arrays, maps, sets and plain records by content and order. Anything with a numeric `id`
 * (a handle or an interned type) and any instance of a class is equal only to itself.
 */
export function equalData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => equalData(item, b[index]));
  }
  if (a instanceof Map) return b instanceof Map && a.size === b.size && equalData([...a], [...b]);
  if (a instanceof Set) return b instanceof Set && a.size === b.size && equalData([...a], [...b]);
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && equalData(a[key], b[key]));
}

function isRecord(value: object): value is Record<string, unknown> {
  return Object.getPrototypeOf(value) === Object.prototype && !("id" in value && typeof value.id === "number");
}
