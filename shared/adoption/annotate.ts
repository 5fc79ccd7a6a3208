// `eider annotate` for one module: the code action on every function, and annotations for variables' type comments.

import { forEachOwnNode } from "../checking/inferred-returns";
import { transformersOf } from "../declarations/class-hooks";
import { classOfScope } from "../declarations/classes/handles";
import { classHierarchy } from "../declarations/classes/hierarchy";
import { metaclassOf } from "../declarations/classes/metaclass";
import {
  hasAnnotationReader,
  signatureEdits,
  typeCommentRemoval,
  typeCommentStart,
} from "../ide/edits/signatures/annotate-function";
import { ImportPlan } from "../ide/edits/signatures/import-plan";
import { functionsWithin, type Proposals } from "../ide/edits/signatures/proposals";
import type { Edit } from "../ide/source/place";
import { insertionIn, moduleText, oneLineSource } from "../ide/source/place";
import { optionsOf } from "../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../names/handles";
import { forEachLiveBlock } from "../names/static-conditions";
import { bodyOf, classBodyOf, classSyntax, scopeOf, topLevelOf } from "../names/syntax-access";
import type { Block, Expression } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";

export interface AnnotatedModule {
  readonly before: string;
  readonly after: string;
  /** How many of each were given an annotation. */
  readonly functions: number;
  readonly variables: number;
}

export function annotateModule(proposals: Proposals, module: Module): AnnotatedModule {
  const imports = new ImportPlan(module);
  const definitions = functionsWithin(module.scope);
  const functions = definitions
    .filter((definition) => !hasAnnotationReader(definition))
    .map((definition) => signatureEdits(proposals, imports, definition))
    .filter((edits) => edits.length > 0);
  const variables = variableCommentEdits(imports, module.scope, topLevelOf(module));
  const before = moduleText(module);
  // Imports come first, for where one is inserted at the very start of a statement that is also edited.
  const after = withEdits(before, [...imports.edits(), ...functions.flat(), ...variables.flat()]);
  return { before, after, functions: functions.length, variables: variables.length };
}

/** One list of edits for each `name = value  # type: T`. */
function variableCommentEdits(imports: ImportPlan, scope: Scope, block: Block): Edit[][] {
  const { module } = scope;
  const text = moduleText(module);
  const edits: Edit[][] = [];
  for (const statement of block) {
    if (statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef) {
      const body = statement.kind === NodeKind.ClassDef ? statement.body : statement.body.statements();
      edits.push(...variableCommentEdits(imports, scopeOf(scope, statement), body));
      continue;
    }
    forEachLiveBlock(statement, optionsOf(module), (inner) =>
      edits.push(...variableCommentEdits(imports, scope, inner)),
    );
    if (statement.kind !== NodeKind.Assign || !statement.annotationIsComment) continue;
    const { targets, annotation, value } = statement;
    const hash = annotation && value && typeCommentStart(text, value.end, annotation);
    if (annotation === undefined || hash === undefined || annotation.kind === NodeKind.Invalid) continue;
    const [target] = targets;
    if (targets.length > 1 || statement.start !== target.start || !takesAnnotation(scope, target)) continue;
    // Inside a function, an annotation is never evaluated.
    const type =
      scope.kind === ScopeKind.Function
        ? oneLineSource(module, annotation)
        : imports.uncommented(annotation, scope, statement.start);
    edits.push([insertionIn(module, target.end, `: ${type}`), typeCommentRemoval(module, hash, annotation)]);
  }
  return edits;
}

function takesAnnotation(scope: Scope, target: Expression): boolean {
  if (target.kind !== NodeKind.Name) return target.kind === NodeKind.Attribute;
  // Python refuses an annotation on a name that is declared global or nonlocal.
  if (scope.kind === ScopeKind.Module) return true;
  if (isDeclaredOuter(scope, target.id)) return false;
  if (scope.kind !== ScopeKind.Class) return true;
  // In a dataclass, a model or a named tuple, an annotation makes a field. Any decorator or metaclass might do so.
  const cls = classOfScope(scope);
  const { isNamedTuple, isTypedDict, hasAnyBase } = classHierarchy(cls);
  const hasPlainMetaclass = /^(builtins\.type|abc\.ABCMeta)$/.test(metaclassOf(cls)?.cls.fullName ?? "builtins.type");
  const isPlain = classSyntax(scope).decorators.length === 0 && transformersOf(cls).length === 0;
  return isPlain && hasPlainMetaclass && !isNamedTuple && !isTypedDict && !hasAnyBase;
}

function isDeclaredOuter(scope: Scope, name: string): boolean {
  let found = false;
  forEachOwnNode(scope.kind === ScopeKind.Class ? classBodyOf(scope) : bodyOf(scope).statements(), (node) => {
    const declares = node.kind === NodeKind.Global || node.kind === NodeKind.Nonlocal;
    found ||= declares && node.names.some(({ id }) => id === name);
  });
  return found;
}

/** Edits at one offset apply in the order given. */
function withEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start < done) throw new Error(`two edits overlap at offset ${edit.start}`);
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
