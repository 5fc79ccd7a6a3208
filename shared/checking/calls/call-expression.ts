// A call as it is written: finds out what is called, sends the special cases their own way, and applies the rules
// about the result.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { noneResultUsed, untypedFunctionCalled } from "../../diagnostics/messages/calls";
import { canonicalName, fullNameOf, resolveDotted } from "../../names/resolve";
import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { isModuleObject } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, instanceOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { classOfClassObject, isClassObject } from "../../types/shapes/signatures";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import type { ExpressionSettings } from "../expressions/expression";
import { checkExpression } from "../expressions/expression";
import { checkStrFormatCall } from "../expressions/str-format";
import { checkTypedDictCall } from "../expressions/typed-dict-construction";
import { checkTypedDictMethodCall } from "../expressions/typed-dict-methods";
import { markUnreachable, recordedType } from "../flow/flow";
import { withInferredReturn } from "../inferred-returns";
import { accessMember, relevantItems } from "../members/access";
import { hasCallHook, mayHaveHook } from "../plugin-hooks";
import { completePartialFromCall } from "../statements/partial-types";
import type { CallArgument, CallResult, CallSettings } from "./argument";
import { argumentsOf } from "./argument";
import { checkCall, checkUnknownCall, uniteResults } from "./call";
import { checkClassInfoArgument } from "./class-info";
import { sharingEvaluations } from "./evaluation";
import { calleeLabel } from "./labels";
import { contextFromArguments } from "./lambda";
import { alwaysReturnsNone } from "./none-result";
import { checkSpecialCall } from "./special-calls";

const AS_CALLEE: ExpressionSettings = { isCallee: true };

export function checkCallExpression(
  c: Checker,
  node: CallExpr,
  expected: Type | undefined,
  allowNoneReturn: boolean,
): Type {
  const referent = resolveDotted(c.scope, node.callee);
  const fullName = referent && canonicalName(referent);
  const special = fullName === undefined ? undefined : checkSpecialCall(c, node, fullName, expected);
  if (special !== undefined) return special;

  const args = argumentsOf(node);
  const isMethod = node.callee.kind === NodeKind.Attribute;
  if (isMethod) completePartialFromCall(c, node);
  const context = node.callee.kind === NodeKind.Lambda ? contextFromArguments(c, node.callee, args) : undefined;
  const callee = checkExpression(c, node.callee, context, AS_CALLEE);
  const cls = isClassObject(callee) ? classOfClassObject(c, callee) : undefined;
  if (cls !== undefined && classHierarchy(cls).isTypedDict) return checkTypedDictCall(c, cls, callee, node, expected);
  if (cls !== undefined && isEnumFactory(cls, args)) return checkUnknownCall(c, args, instanceOf(cls)).returns;

  const receiver = node.callee.kind === NodeKind.Attribute ? recordedType(c, node.callee.value) : undefined;
  const result =
    node.callee.kind === NodeKind.Attribute && receiver !== undefined && cls === undefined && !isModuleObject(receiver)
      ? checkMethodCall(c, node, node.callee.name.id, receiver, callee, args, expected)
      : checkCall(c, callee, args, node, { expected, node, fullName: cls?.fullName ?? fullName });

  if (fullName === "builtins.isinstance" || fullName === "builtins.issubclass")
    checkClassInfoArgument(c, node, fullName);
  if (c.options.disallowUntypedCalls)
    checkUntypedCall(c, node, callee, fullName ?? calleeIdentity(c, node.callee).fullName);
  rememberGuard(c, node, result.callee);

  const declared = result.returns.kind === TypeKind.Union ? simplifiedUnion(c, result.returns.items) : result.returns;
  const returns = withInferredReturn(c, result.callee, declared);
  if (returns.kind === TypeKind.Never && !returns.isAmbiguous) markUnreachable(c);
  if (returns.kind === TypeKind.None && !allowNoneReturn && alwaysReturnsNone(c, node.callee, referent, receiver)) {
    c.report(node, () => noneResultUsed(callee.kind === TypeKind.Callable ? calleeLabel(callee) : "this callable"));
    if (!c.options.rules.noneResultIsNone) return ERROR_ANY;
  }
  return returns;
}

/** What plugins know a callee by, for an expression that has been checked and is called without parentheses: a decorator. */
export function calleeIdentity(c: Checker, node: Expression): Pick<CallSettings, "fullName" | "receiver"> {
  const receiver = node.kind === NodeKind.Attribute ? recordedType(c, node.value) : undefined;
  if (node.kind !== NodeKind.Attribute || receiver === undefined || isModuleObject(receiver))
    return { fullName: fullNameOf(c.scope, node) };
  return { fullName: methodFullName(c, receiver, node.name.id), receiver };
}

const ENUM_FACTORIES: ReadonlySet<string> = new Set(["Enum", "IntEnum", "StrEnum", "Flag", "IntFlag"]);

/** `Enum("Name", ...)` makes a class, whatever the constructor says. Its arguments are checked as a declaration. */
function isEnumFactory(cls: ClassHandle, args: readonly CallArgument[]): boolean {
  return args.length > 0 && cls.module.fullName === "enum" && ENUM_FACTORIES.has(cls.name);
}

function checkMethodCall(
  c: Checker,
  node: CallExpr,
  name: string,
  receiver: Type,
  callee: Type,
  args: readonly CallArgument[],
  expected: Type | undefined,
): CallResult {
  const type = properType(c, receiver.kind === TypeKind.TypeVar ? receiver.upperBound : receiver);
  if (type.kind === TypeKind.TypedDict) {
    const returns = checkTypedDictMethodCall(c, type, name, node, expected);
    if (returns !== undefined) return { returns, callee };
  } else if (type.kind === TypeKind.Union) {
    const items = relevantItems(c, type);
    const isHooked = (item: Type): boolean =>
      mayHaveHook(c.program, name) && hasCallHook(c, methodFullName(c, item, name) ?? "");
    if (items.some((item) => item.kind === TypeKind.TypedDict || isHooked(item))) {
      // The union's missing members have been reported.
      const checkItem = (item: Type): CallResult =>
        checkMethodCall(
          c,
          node,
          name,
          item,
          silently(c, () => accessMember(c, item, name, node.callee)),
          args,
          expected,
        );
      return uniteResults(
        c,
        sharingEvaluations(c, () => items.map(checkItem)),
      );
    }
  }
  const result = checkCall(c, callee, args, node, {
    expected,
    node,
    receiver,
    fullName: mayHaveHook(c.program, name) ? methodFullName(c, type, name) : undefined,
  });
  if (name === "format") checkStrFormatCall(c, node);
  return result;
}

function methodFullName(c: Checker, receiver: Type, name: string): string | undefined {
  const owner = receiver.kind === TypeKind.TypeOf ? receiver.item : receiver;
  const cls = isClassObject(owner) ? classOfClassObject(c, owner) : fallbackInstance(c, owner)?.cls;
  return cls && `${cls.fullName}.${name}`;
}

/** For `disallow_untyped_calls`. */
export function checkUntypedCall(c: Checker, at: Span, callee: Type, fullName = ""): void {
  if (callee.kind !== TypeKind.Callable || !callee.isUnannotated || c.frame?.isChecked === false) return;
  if (c.options.untypedCallsExclude.some((prefix) => fullName === prefix || fullName.startsWith(`${prefix}.`))) return;
  c.report(at, untypedFunctionCalled(calleeLabel(callee)));
}

function rememberGuard(c: Checker, node: CallExpr, callee: Type): void {
  const { calls } = c;
  if (callee.kind === TypeKind.Callable && callee.guard !== undefined) {
    calls.guards ??= new Map();
    calls.guards.set(node, callee);
  } else calls.guards?.delete(node);
}

/** The signature that the last check of this call chose, if it has a `TypeGuard` or `TypeIs`. */
export function resolvedCallee(c: Checker, node: CallExpr): Type | undefined {
  return c.calls.guards?.get(node);
}
