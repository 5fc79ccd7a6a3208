// What a hover or a completion's details say about a name.

import { hasInferableReturn } from "../../checking/inferred-returns";
import { contextOf } from "../../declarations/context";
import { deprecationOf } from "../../declarations/functions/group";
import { declaredReturnType, signatureOf } from "../../declarations/functions/signature";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf, functionSyntax } from "../../names/syntax-access";
import { ParameterKind } from "../../syntax/tree";
import type { TypeContext } from "../../types/context";
import { showType } from "../../types/printing/show";
import { isClassObject, isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { Bounds, freshBeside } from "../../types/solving/bounds";
import { requireAssignable } from "../../types/solving/fit";
import type { CallableType, Type } from "../../types/type";
import type { Analysis, ShownType } from "../analysis";
import { insightOfReturn } from "../insight/returns";
import { isTelling } from "../insight/vague-types";
import { functionScopesOf } from "../members";
import type { NameKind } from "../referents";
import { kindOfReferent } from "../referents";
import { oneLineSource } from "../source/place";
import { docstringOfReferent } from "./docstrings";
import { annotationText, layOutSignature, MAX_DEFAULT_WIDTH, signatureText } from "./signature-text";

export interface Description {
  /** Python, or near enough to be coloured as Python. */
  readonly code: string;
  readonly notes: readonly string[];
  readonly docstring: string | undefined;
}

/** What is known at one use of the name. */
export interface UseOfName {
  readonly shown?: ShownType;
  /** The signature that a call resolved to. */
  readonly called?: CallableType;
  /** At a `def`, which of the name's definitions this is. */
  readonly definition?: Scope;
}

/** A hover with more overloads than this buries the docstring. */
const MAX_HOVER_OVERLOADS = 5;
const INFERRED = "Inferred by Eider. The checker takes it as Any.";

export function describeReferent(analysis: Analysis, referent: Referent, use: UseOfName = {}): Description {
  const docstring = docstringOfReferent(referent);
  if (referent.kind === ReferentKind.Module) return { code: `module ${referent.fullName}`, notes: [], docstring };
  const kind = kindOfReferent(referent);
  const declaration = declarationsOf(referent).at(0);
  const deprecation =
    declaration?.kind === DeclarationKind.Function || declaration?.kind === DeclarationKind.Class
      ? deprecationOf(referent)
      : undefined;
  const { code, notes } =
    kind === "function" || kind === "method"
      ? describeFunction(analysis, referent, use)
      : kind === "class" || kind === "typeParameter"
        ? describeTypeName(analysis, referent, use)
        : describeValue(analysis, referent, kind, use);
  return { code, notes: deprecation === undefined ? notes : [`Deprecated: ${deprecation}`, ...notes], docstring };
}

type Summary = Pick<Description, "code" | "notes">;

function describeFunction(analysis: Analysis, symbol: SymbolHandle, { shown, called, definition }: UseOfName): Summary {
  const type = definition ? signatureOf(definition) : (shown ?? analysis.typeOfSymbol(symbol)).type;
  if (!isFunctionLike(type) || isClassObject(type)) return describeValue(analysis, symbol, "function", { shown });
  const overloads = signaturesOf(type);
  const signatures = called ? [called] : overloads.slice(0, MAX_HOVER_OVERLOADS);
  const texts = signatures.map((signature) => signatureText(analysis, symbol.module, signature));
  const owner = symbol.scope.kind === ScopeKind.Class ? `${symbol.scope.name}.` : "";
  const isAsync = ({ definition: scope }: CallableType): boolean =>
    scope?.kind === ScopeKind.Function && functionSyntax(scope).isAsync;
  const code = texts
    .map((text, index) =>
      layOutSignature(`${isAsync(signatures[index]) ? "async " : ""}def ${owner}${symbol.name}`, text),
    )
    .join("\n");
  const position =
    called === undefined ? -1 : overloads.findIndex((overload) => overload.definition === called.definition);
  const notes = [
    position >= 0 && overloads.length > 1 && `Overload ${position + 1} of ${overloads.length}`,
    position >= 0 && called && solvedArguments(contextOf(symbol.module), overloads[position], called),
    !called && overloads.length > signatures.length && `And ${overloads.length - signatures.length} more overloads`,
    texts.some(({ isReturnInferred }) => isReturnInferred) &&
      "The return type is inferred by Eider. The checker takes it as Any.",
  ];
  return { code, notes: notes.filter((note) => typeof note === "string") };
}

/** `T = int`, for each type variable that a call has solved. */
function solvedArguments(cx: TypeContext, generic: CallableType, solved: CallableType): string | undefined {
  if (generic.variables.length === 0 || generic.parameters.length !== solved.parameters.length) return undefined;
  const partsOf = ({ returns, parameters }: CallableType): Type[] => [returns, ...parameters.map(({ type }) => type)];
  const actual = partsOf(solved);
  const fresh = freshBeside(cx, generic, solved);
  const bounds = new Bounds(fresh.variables);
  for (const [index, part] of partsOf(fresh).entries()) requireAssignable(cx, bounds, actual[index], part);
  const pairs = bounds.unknowns.flatMap(({ variable, isBorrowed, lower, upper }) => {
    const value = isBorrowed ? undefined : (lower.at(0) ?? upper.at(0));
    return value === undefined ? [] : [`${variable.name} = ${showType(cx, value)}`];
  });
  return pairs.length === 0 ? undefined : pairs.join(", ");
}

function describeTypeName(analysis: Analysis, symbol: SymbolHandle, { called }: UseOfName): Summary {
  const { module, name } = symbol;
  const declaration = declarationsOf(symbol).at(0);
  if (called?.constructs !== undefined) {
    return {
      code: layOutSignature(
        `class ${showType(contextOf(module), isTelling(called.returns) ? called.returns : called.constructs)}`,
        signatureText(analysis, module, called),
      ),
      notes: [],
    };
  }
  if (declaration?.kind === DeclarationKind.Class) {
    const { start, headerEnd } = declaration.statement;
    return { code: oneLineSource(module, { start, end: headerEnd }).replace(/\s*:$/, ""), notes: [] };
  }
  if (declaration?.kind === DeclarationKind.TypeAlias)
    return { code: oneLineSource(module, declaration.statement), notes: [] };
  if (declaration?.kind === DeclarationKind.TypeParameter)
    return { code: `(type parameter) ${oneLineSource(module, declaration.node)}`, notes: [] };
  const value = declaration?.kind === DeclarationKind.Variable ? declaration.value : undefined;
  if (value === undefined || meaningOf(symbol) === SymbolMeaning.SpecialForm)
    return { code: `(special form) ${name}`, notes: [] };
  return {
    code: `${meaningOf(symbol) === SymbolMeaning.Alias ? "type " : ""}${name} = ${annotationText(module, value)}`,
    notes: [],
  };
}

function describeValue(analysis: Analysis, symbol: SymbolHandle, kind: NameKind, use: UseOfName): Summary {
  const { module, name } = symbol;
  const cx = contextOf(module);
  const { type, isInferred } =
    use.shown ?? (kind === "property" ? propertyType(analysis, symbol) : analysis.typeOfSymbol(symbol));
  const declaration = declarationsOf(symbol).at(0);
  const annotation =
    declaration?.kind === DeclarationKind.Variable
      ? declaration.annotation
      : declaration?.kind === DeclarationKind.Parameter &&
          declaration.node.kind !== ParameterKind.Star &&
          declaration.node.kind !== ParameterKind.DoubleStar
        ? declaration.node.annotation
        : undefined;
  const text =
    annotation !== undefined && variableInfo(symbol).declared === type
      ? annotationText(module, annotation)
      : showType(cx, type);
  const label = kind === "field" ? "attribute" : kind === "enumMember" ? "enum member" : kind;
  const written =
    declaration?.kind === DeclarationKind.Variable &&
    (kind === "constant" || kind === "enumMember") &&
    declaration.value
      ? oneLineSource(module, declaration.value)
      : "";
  const value = written !== "" && written !== "..." && written.length <= MAX_DEFAULT_WIDTH ? ` = ${written}` : "";
  return { code: `(${label}) ${name}: ${text}${value}`, notes: isInferred ? [INFERRED] : [] };
}

function propertyType({ insight }: Analysis, symbol: SymbolHandle): ShownType {
  const [getter] = functionScopesOf(symbol);
  const inferred = hasInferableReturn(getter) ? insight.ask(() => insightOfReturn(insight, getter)) : undefined;
  return { type: inferred ?? declaredReturnType(getter), isInferred: inferred !== undefined };
}

/** For what has a type and no definition, such as an attribute that `__getattr__` gives. */
export function describeShownType(viewer: Module, name: string, { type, isInferred }: ShownType): Description {
  return {
    code: `${name}: ${showType(contextOf(viewer), type)}`,
    notes: isInferred ? [INFERRED] : [],
    docstring: undefined,
  };
}
