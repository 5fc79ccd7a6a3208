// A plugin can hang a signature on one value, under a name that is no identifier, and read it at a later call.

import { copyInstance } from "../types/create";
import type { CallableType, Instance, Type } from "../types/type";
import { TypeKind } from "../types/type";

export function withHiddenAttribute(instance: Instance, name: string, type: CallableType): Instance {
  return copyInstance(instance, { extraAttributes: [...(instance.extraAttributes ?? []), { name, type }] });
}

export function hiddenAttribute(value: Type | undefined, name: string): CallableType | undefined {
  if (value?.kind !== TypeKind.Instance) return undefined;
  const type = value.extraAttributes?.find((attribute) => attribute.name === name)?.type;
  return type?.kind === TypeKind.Callable ? type : undefined;
}
