// The options under which two types are compared.
//
// An answer is remembered for all the modules that compare types alike, whatever else their options say. The comparison
// is given these shared options and no others, so it can't depend on one that isn't part of its key.

import type { Options } from "./options";
import { defaultOptions } from "./options";
import type { Rules } from "./releases/release";

const BEARING_ON_TYPES: readonly (keyof Options)[] = [
  "pythonVersion",
  "strictOptional",
  "strictBytes",
  "disableBytearrayPromotion",
  "disableMemoryviewPromotion",
  "extraChecks",
  "strictConcatenate",
  "warnUnreachable",
  "enableIncompleteFeature",
];

const byOptions = new WeakMap<Options, Options>();
const byRules = new WeakMap<Rules, Map<string, Options>>();

/** The same object for any two sets of options that agree on what bears on types. */
export function optionsForTypes(options: Options): Options {
  let shared = byOptions.get(options);
  if (shared === undefined) {
    shared = share(options);
    byOptions.set(options, shared);
  }
  return shared;
}

function share(options: Options): Options {
  const { release, rules } = options;
  const kept = Object.fromEntries(BEARING_ON_TYPES.map((name) => [name, options[name]]));
  const known = byRules.get(rules) ?? new Map<string, Options>();
  const key = JSON.stringify(kept);
  const shared = known.get(key) ?? { ...defaultOptions, ...kept, release, rules };
  byRules.set(rules, known.set(key, shared));
  return shared;
}
