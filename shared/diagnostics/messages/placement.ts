import type { Message } from "../diagnostic";
import { blockingError, error } from "../diagnostic";

export function outsideFunction(keyword: string): Message {
  return blockingError(undefined, `"${keyword}" can only be used inside a function`);
}

export function returnOutsideFunction(): Message {
  return error("misc", `"return" can only be used inside a function`);
}

export function outsideLoop(keyword: string): Message {
  return blockingError(undefined, `"${keyword}" can only be used inside a loop`);
}

export function insideComprehension(keyword: string): Message {
  return blockingError(undefined, `"${keyword}" can't be used inside a comprehension`);
}

export function yieldFromInCoroutine(): Message {
  return blockingError(undefined, `An "async def" can't use "yield from"; loop with "async for" and yield each item`);
}

export function awaitAtTopLevel(): Message {
  return error("top-level-await", `"await" can only be used inside an "async def"`);
}

export function awaitInPlainFunction(): Message {
  return error("await-not-async", `"await" needs the function around it to be an "async def"`);
}

export function asyncInPlainCode(keyword: string): Message {
  return error("syntax", `"async ${keyword}" can only be used inside an "async def"`);
}

export function jumpFromExceptStar(keyword: string): Message {
  return error("misc", `"${keyword}" can't leave an "except*" handler`);
}

export function starredTargetAlone(): Message {
  return error("misc", "A starred target belongs in a tuple or a list. Add a comma after it");
}

export function twoStarredTargets(): Message {
  return error("misc", "Only one of these targets can be starred");
}

export function misplacedStar(): Message {
  return blockingError(undefined, "A starred expression belongs in a tuple, list, set or call");
}

export function walrusInClassComprehension(): Message {
  return blockingError("syntax", `A comprehension in a class body can't use ":="`);
}

export function notAllowedInAlias(keyword: string): Message {
  return blockingError("syntax", `The value of a "type" statement can't use "${keyword}"`);
}

export function duplicateParameter(name: string, isSyntaxError: boolean): Message {
  return blockingError(isSyntaxError ? "syntax" : undefined, `Two parameters are named "${name}"`);
}

export function nonlocalAtTopLevel(): Message {
  return error("misc", `"nonlocal" has no meaning at the top level of a module`);
}

export function nonlocalWithoutBinding(name: string): Message {
  return error("misc", `No enclosing function binds "${name}", so it can't be nonlocal`);
}

export function nonlocalTypeParameter(name: string): Message {
  return error("misc", `"${name}" is a type parameter, so it can't be nonlocal`);
}

export function redirectedTooLate(name: string): Message {
  return error("misc", `"${name}" is already local here; declare it before it is bound`);
}

export function bothGlobalAndNonlocal(name: string): Message {
  return error("misc", `"${name}" can't be both global and nonlocal`);
}
