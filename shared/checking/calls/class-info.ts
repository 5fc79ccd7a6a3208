// The second argument of `isinstance` and `issubclass` must be something that exists as a class at run time.

import { aliasDefinition } from "../../declarations/aliases/alias";
import { classOfSymbol } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember, MemberKind } from "../../declarations/classes/members";
import { protocolMembers } from "../../declarations/classes/obligations";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import type { Message } from "../../diagnostics/diagnostic";
import {
  dataProtocolInIssubclass,
  notARuntimeClass,
  parameterizedClassTested,
  protocolNotRuntimeCheckable,
  unsafeProtocolTest,
} from "../../diagnostics/messages/calls";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type SymbolHandle } from "../../names/handles";
import { canonicalName, fullNameOf, resolveDotted } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { overlapsProtocolUnsafely } from "../../types/relations/protocols";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, instanceWithAnyArgs } from "../../types/shapes/instances";
import { classOfClassObject, constructedType, isClassObject } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { recordedType } from "../flow/flow";

export function checkClassInfoArgument(c: Checker, node: CallExpr, fullName: string): void {
  if (node.args.length !== 2) return;
  const name = fullName.slice("builtins.".length);
  for (const item of tupleLeaves(node.args[1].value)) {
    const problem = writtenFormProblem(c, item, name);
    if (problem !== undefined) c.report(node, problem);
    const type = recordedType(c, item);
    const cls = type !== undefined && isClassObject(type) ? classOfClassObject(c, type) : undefined;
    if (cls !== undefined && classHierarchy(cls).isProtocol) checkProtocolTest(c, node, cls, name);
  }
}

function tupleLeaves(node: Expression): readonly Expression[] {
  return node.kind === NodeKind.Tuple || node.kind === NodeKind.List ? node.items.flatMap(tupleLeaves) : [node];
}

function writtenFormProblem(c: Checker, node: Expression, test: string): Message | undefined {
  const isSubscripted = node.kind === NodeKind.Subscript;
  const symbol = resolveDotted(c.scope, isSubscripted ? node.value : node);
  if (symbol?.kind !== ReferentKind.Symbol) return undefined;
  // mypy sees through an alias only by its plain name, which lets `np.int64` pass.
  const isDotted = node.kind === NodeKind.Attribute && !c.options.rules.dottedAliasesTested;
  if (canonicalName(symbol) === "typing.Literal") return isDotted ? undefined : notARuntimeClass(test, "a Literal");
  const meaning = meaningOf(symbol);
  if (meaning === SymbolMeaning.Alias)
    return isSubscripted ? parameterizedClassTested(test) : aliasProblem(c, symbol, test, isDotted);
  if (meaning !== SymbolMeaning.Class) return undefined;
  const cls = classOfSymbol(symbol);
  return isSubscripted ? parameterizedClassTested(test) : cls && classProblem(cls, test);
}

function aliasProblem(c: Checker, alias: SymbolHandle, test: string, isDotted: boolean): Message | undefined {
  const target = properType(c, aliasDefinition(alias).target);
  const written = writtenValueOf(alias);
  if (written !== undefined && fullNameOf(alias.scope, written) === "typing.Any") return notARuntimeClass(test, "Any");
  if (target.kind === TypeKind.Literal) return isDotted ? undefined : notARuntimeClass(test, "a Literal");
  if (target.kind === TypeKind.Union || target.kind === TypeKind.Any) return undefined;
  const isPlainClass = target.kind === TypeKind.Instance && target.args.length === 0;
  if (written?.kind === NodeKind.Subscript && !isPlainClass && !isDotted) return parameterizedClassTested(test);
  const cls = fallbackInstance(c, target)?.cls;
  return cls && classProblem(cls, test);
}

function writtenValueOf(alias: SymbolHandle): Expression | undefined {
  const [declaration] = declarationsOf(alias);
  return declaration?.kind === DeclarationKind.Variable ? declaration.value : undefined;
}

function classProblem(cls: ClassHandle, test: string): Message | undefined {
  const { isTypedDict, isNewType } = classHierarchy(cls);
  if (isTypedDict) return notARuntimeClass(test, `the TypedDict "${cls.name}"`);
  return isNewType ? notARuntimeClass(test, `the NewType "${cls.name}"`) : undefined;
}

function checkProtocolTest(c: Checker, node: CallExpr, protocol: ClassHandle, test: string): void {
  if (!classHierarchy(protocol).isRuntimeProtocol) c.report(node, protocolNotRuntimeCheckable(test, protocol.name));
  if (c.options.rules.unsafeProtocolOverlap) checkUnsafeOverlap(c, node, protocol, test);
  if (test !== "issubclass") return;
  const data = protocolMembers(protocol).filter((name) => findMember(protocol, name)?.kind !== MemberKind.Method);
  if (data.length > 0) c.report(node, dataProtocolInIssubclass(protocol.name, data));
}

/** At run time only the names of the members are tested, so a value with the wrong signatures would pass. */
function checkUnsafeOverlap(c: Checker, node: CallExpr, protocol: ClassHandle, test: string): void {
  const wanted = fallbackInstance(c, instanceWithAnyArgs(c, protocol));
  for (const item of unionItems(c, recordedType(c, node.args[0].value) ?? ERROR_ANY)) {
    const value = test === "isinstance" ? item : item.kind === TypeKind.TypeOf ? item.item : constructedType(item);
    if (wanted !== undefined && value?.kind === TypeKind.Instance && overlapsProtocolUnsafely(c, value, wanted)) {
      c.report(node, unsafeProtocolTest(showType(c, value), protocol.name));
    }
  }
}
