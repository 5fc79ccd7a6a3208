export const RULES_2_5 = {
  mypyIgnoreComments:
    "With the native parser, `# mypy: ignore[code]` and `# type: ignore[mypy:code]` silence errors, also after another comment, and their codes must exist",
  foreignCodesAreNotUnused:
    "A code that mypy doesn't know, as in `# type: ignore[ty:division]`, is never reported as unused",
  assignedAnyNarrows:
    "After `size = json.loads(text)`, a variable declared `int` is `Any`, unless that `Any` comes from a missing annotation or import",
} as const;
