// What a plugin sees of types and signatures, and the way back. A view reads through the same queries as the checker,
// so whatever a hook looks at is recorded as a dependency.

import type { CallArgument } from "../../checking/calls/argument";
import { namedClass } from "../../declarations/classes/handles";
import { findMember, memberType } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import type { Program } from "../../names/program";
import { ArgumentKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { parameterOf, SPECIAL_ANY } from "../../types/create";
import { eraseKnownValues, eraseVariables } from "../../types/erase";
import { printType } from "../../types/printing/reveal";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, mapToBase } from "../../types/shapes/instances";
import { literalOfType } from "../../types/shapes/literals";
import { constructedType, isClassObject } from "../../types/shapes/signatures";
import { substituteInstance } from "../../types/substitute";
import type { CallableType, Instance, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type * as Api from "./api";

const viewsByType = new WeakMap<Program, WeakMap<Type, TypeView>>();

const VIEW_KINDS: Readonly<Partial<Record<TypeKind, Api.Type["kind"]>>> = {
  [TypeKind.Any]: "any",
  [TypeKind.None]: "none",
  [TypeKind.Never]: "never",
  [TypeKind.Instance]: "instance",
  [TypeKind.Literal]: "instance",
  [TypeKind.TypedDict]: "instance",
  [TypeKind.Tuple]: "tuple",
  [TypeKind.Union]: "union",
  [TypeKind.TypeOf]: "class",
  [TypeKind.Callable]: "callable",
  [TypeKind.Overloaded]: "callable",
};

class TypeView implements Api.Type {
  readonly #program: Program;
  readonly #type: Type;

  constructor(program: Program, type: Type) {
    this.#program = program;
    this.#type = type;
  }

  static unwrap(view: unknown): Type {
    if (view instanceof TypeView) return view.#type;
    throw new TypeError(`expected a type, such as context.instance("builtins.int"), but got ${String(view)}`);
  }

  /** A view is shared by all modules, so it takes the options of none of them. */
  get #cx(): TypeContext {
    return contextOf(this.#builtinObject.module);
  }

  get #builtinObject(): ClassHandle {
    return namedClass(this.#program, "builtins.object");
  }

  get #proper(): ProperType {
    return properType(this.#cx, this.#type);
  }

  get #instance(): Instance | undefined {
    const { kind } = this;
    const isValue = kind === "instance" || kind === "tuple" || this.#type.kind === TypeKind.TypeVar;
    return isValue ? fallbackInstance(this.#cx, this.#proper) : undefined;
  }

  get kind(): Api.Type["kind"] {
    return isClassObject(this.#proper) ? "class" : (VIEW_KINDS[this.#proper.kind] ?? "other");
  }

  get className(): string | undefined {
    return this.#instance?.cls.fullName;
  }

  get args(): readonly Api.Type[] {
    return this.#parts().map((part) => viewOfType(this.#cx, part));
  }

  get value(): Api.LiteralValue | undefined {
    return literalOfType(this.#proper)?.value;
  }

  isInstanceOf(className: string): boolean {
    const instance = this.#instance;
    return instance !== undefined && derivesFrom(this.#cx, instance.cls, className);
  }

  member(name: string): Api.Type | undefined {
    const instance = this.#instance;
    const member = instance && findMember(instance.cls, name);
    if (instance === undefined || member === undefined) return undefined;
    const cx = this.#cx;
    const type = memberType(member) ?? SPECIAL_ANY;
    return viewOfType(cx, substituteInstance(cx, type, mapToBase(cx, instance, member.owner)));
  }

  toString(): string {
    return printType(this.#cx, this.#type);
  }

  #parts(): readonly Type[] {
    const type = this.#proper;
    if (type.kind === TypeKind.Union || type.kind === TypeKind.Tuple) return type.items;
    if (type.kind === TypeKind.TypeOf) return [type.item];
    const constructed = constructedType(type);
    return constructed === undefined ? (this.#instance?.args ?? []) : [eraseVariables(this.#cx, constructed)];
  }
}

export function viewOfType({ program }: TypeContext, type: Type): Api.Type {
  const views = viewsByType.get(program) ?? new WeakMap<Type, TypeView>();
  viewsByType.set(program, views);
  const view = views.get(type) ?? new TypeView(program, type);
  views.set(type, view);
  return view;
}

export function typeOfView(view: unknown): Type {
  return TypeView.unwrap(view);
}

/** In the order of `ParameterKind`. */
const PARAMETER_KINDS: readonly NonNullable<Api.Parameter["kind"]>[] = ["positional", "ordinary", "*", "keyword", "**"];

export function viewOfSignature(cx: TypeContext, { parameters, returns }: CallableType): Api.Signature {
  return {
    parameters: parameters.map(({ kind, name, type, hasDefault }) => ({
      name,
      type: viewOfType(cx, type),
      kind: PARAMETER_KINDS[kind],
      hasDefault,
    })),
    returns: viewOfType(cx, returns),
  };
}

export function signatureOfView({ parameters, returns }: Api.Signature): Pick<CallableType, "parameters" | "returns"> {
  if (!Array.isArray(parameters)) throw new TypeError("expected a signature, with a list of parameters");
  return {
    parameters: parameters.map(({ kind = "ordinary", name, type, hasDefault = false }: Api.Parameter) => {
      if (!PARAMETER_KINDS.includes(kind)) throw new TypeError(`"${kind}" is not a kind of parameter`);
      return parameterOf(PARAMETER_KINDS.indexOf(kind), name, typeOfView(type), hasDefault);
    }),
    returns: typeOfView(returns),
  };
}

const placesOfViews = new WeakMap<object, Span>();

/** Lets a plugin report an error at this view. */
export function placedView<View extends object>(view: View, at: Span): View {
  placesOfViews.set(view, at);
  return view;
}

export function placeOfView(view: object | undefined): Span | undefined {
  return view && placesOfViews.get(view);
}

/** Its type is worked out only if the plugin asks for it. */
export function viewOfArgument(
  cx: TypeContext,
  { kind, name, at }: Pick<CallArgument, "kind" | "name" | "at">,
  findType: () => Type,
  findValue: () => Type | undefined = findType,
): Api.Argument {
  const view: Api.Argument = {
    name,
    isUnpacked: kind === ArgumentKind.Star || kind === ArgumentKind.DoubleStar,
    get type(): Api.Type {
      return viewOfType(cx, eraseKnownValues(cx, findType()));
    },
    get value(): Api.LiteralValue | undefined {
      const type = findValue();
      return type && literalOfType(type)?.value;
    },
  };
  return placedView(view, at);
}
