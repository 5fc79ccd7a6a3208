// The classes that the second argument of `isinstance`, or the class in a pattern, stands for.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { tryEvaluateTypeForm } from "../../declarations/type-expressions/evaluate";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed, objectType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { NONE } from "../../types/create";
import { eraseType } from "../../types/erase";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, instanceWithAnyArgs } from "../../types/shapes/instances";
import { classOfClassObject, isClassObject, isFunctionLike } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { recordedType } from "../flow/flow";

export interface TestedClass {
  /** The type of its instances. */
  readonly type: Type;
  /** False where the real class may be a subclass of this one, or absent: a failed test then rules nothing out. */
  readonly isExact: boolean;
}

/** Absent where some part is not known to be a class. */
export function testedClasses(c: Checker, node: Expression): TestedClass[] | undefined {
  const classes: TestedClass[] = [];
  const pending = [node];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (part.kind === NodeKind.Binary && part.operator === "|") pending.push(part.right, part.left);
    else if (part.kind === NodeKind.Tuple) pending.push(...part.items.toReversed());
    else if (part.kind === NodeKind.Starred) pending.push(part.value);
    else if (part.kind === NodeKind.None) classes.push({ type: NONE, isExact: true });
    else {
      const type = recordedType(c, part);
      if (!(type && addClasses(c, type, true, classes)) && !addUnionAlias(c, part, classes)) return undefined;
    }
  }
  return classes;
}

export function classesOfType(c: TypeContext, type: Type): TestedClass[] | undefined {
  const classes: TestedClass[] = [];
  return addClasses(c, type, true, classes) ? classes : undefined;
}

/** At run time `Number = int | float` is an object whose type says nothing of its items. */
function addUnionAlias(c: Checker, node: Expression, into: TestedClass[]): boolean {
  const spelled = tryEvaluateTypeForm(node, c.scope);
  const items = spelled ? unionItems(c, spelled) : [];
  if (items.length < 2) return false;
  for (const item of items) into.push({ type: eraseType(c, item), isExact: true });
  return true;
}

function addClasses(c: TypeContext, given: Type, isExact: boolean, into: TestedClass[], seen?: Set<Type>): boolean {
  // A recursive alias, such as "a class, or a tuple of these", adds nothing the second time.
  if (given.kind === TypeKind.Alias && seen?.has(given)) return true;
  const unfolded = given.kind === TypeKind.Alias ? (seen ?? new Set<Type>()).add(given) : seen;
  const type = properType(c, given);
  const add = (part: Type, isPartExact: boolean): boolean => addClasses(c, part, isPartExact, into, unfolded);
  switch (type.kind) {
    case TypeKind.Any:
      into.push({ type, isExact: false });
      return true;
    case TypeKind.Union:
      if (!c.options.rules.moreClassTests) return false;
      // Nothing is known of the classes in a bare `UnionType`, and mypy goes by the other items.
      return type.items.every((item) => isInstanceNamed(item, "types.UnionType") || add(item, false));
    case TypeKind.Tuple:
      return type.items.every((item) => add(item, isExact));
    case TypeKind.Unpack:
      return add(type.item, false);
    case TypeKind.TypeVar:
      return c.options.rules.moreClassTests && add(type.upperBound, false);
    case TypeKind.TypeOf:
      into.push({
        type: noneForNoneType(type.item),
        isExact: isExact && (c.options.rules.moreClassTests ? hasNoSubclasses(c, type.item) : type.item === NONE),
      });
      return true;
    case TypeKind.Instance:
      if (type.cls.fullName === "builtins.tuple") return add(type.args[0], false);
      if (type.cls.fullName !== "builtins.type") return false;
      into.push({ type: objectType(c), isExact: false });
      return true;
    default: {
      const cls = isClassObject(type) ? classOfClassObject(c, type) : undefined;
      if (cls) into.push({ type: noneForNoneType(instanceWithAnyArgs(c, cls)), isExact });
      return cls !== undefined;
    }
  }
}

function noneForNoneType(type: Type): Type {
  return isInstanceNamed(type, "types.NoneType") ? NONE : type;
}

export function hasNoSubclasses(c: TypeContext, type: Type): boolean {
  if (type.kind === TypeKind.None) return true;
  // `function` is final, but a callable may be of any class.
  const cls = type.kind === TypeKind.TypeVar || isFunctionLike(type) ? undefined : fallbackInstance(c, type)?.cls;
  return cls !== undefined && classHierarchy(cls).isFinal;
}
