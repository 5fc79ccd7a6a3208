// For the plugins on `functools` and `ctypes`.

import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

export function argumentsAlreadyBound(callee: string): Message {
  return error("call-arg", `"partial" has already passed the positional arguments on to ${callee}`);
}

export function nothingToDispatchOn(): Message {
  return error("misc", 'A "singledispatch" function needs a first parameter that is positional');
}

export function dispatchTypeOutsideFallback(dispatched: string, accepted: string): Message {
  return error(
    "misc",
    `This is registered for "${dispatched}", but the "singledispatch" function takes only "${accepted}"`,
  );
}

export function inconvertibleElement(actual: string, element: string): Message {
  return error("misc", `Found "${actual}", which can't be converted to the array's element type "${element}"`);
}

export function notACharacterArray(attribute: string, allowed: string, element: string): Message {
  return error("misc", `Only an array of ${allowed} has "${attribute}", but this is an array of "${element}"`);
}
