import { isSelfAssignment } from "./bindings";
import type { Declaration } from "./declaration";
import { DeclarationKind } from "./declaration";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "./handles";
import { isBuiltinName } from "./lookup";
import { bindingsOf, childDefinitionOf, type ModuleSyntax } from "./module-syntax";

const MODULE_ATTRIBUTES: ReadonlySet<string> = new Set([
  "__name__",
  "__doc__",
  "__file__",
  "__package__",
  "__spec__",
  "__annotations__",
  "__builtins__",
]);
const BUILTIN_EXTRAS: ReadonlySet<string> = new Set(["reveal_type", "reveal_locals", "__debug__"]);

/** Whether the name exists in that scope with no statement to bind it. */
export function isImplicitName(scope: Scope, name: string): boolean {
  if (scope.kind === ScopeKind.Class) return name === "__qualname__" || name === "__module__";
  if (scope.kind !== ScopeKind.Module) return false;
  if (name === "__path__") return scope.module.isPackage;
  return MODULE_ATTRIBUTES.has(name) || (scope.name === "builtins" && BUILTIN_EXTRAS.has(name));
}

const IMPLICIT: readonly Declaration[] = [{ kind: DeclarationKind.Implicit, nameSpan: { start: 0, end: 0 } }];
export const NO_DECLARATIONS: readonly Declaration[] = [];

/** Records no dependency: queries use `declarationsOf`. */
export function currentDeclarations(syntax: ModuleSyntax, symbol: SymbolHandle): readonly Declaration[] {
  const { binder, name, role } = symbol;
  if (role === SymbolRole.TypeParameter) {
    const node = childDefinitionOf(syntax, binder)?.node.typeParameters.find((parameter) => parameter.name.id === name);
    return node === undefined ? NO_DECLARATIONS : [{ kind: DeclarationKind.TypeParameter, nameSpan: node.name, node }];
  }
  const bindings = bindingsOf(syntax, binder);
  if (role === SymbolRole.Attribute) return bindings.attributes?.get(name) ?? NO_DECLARATIONS;
  const written = bindings.names.get(name);
  if (written !== undefined && written.length > 1 && isProbe(symbol, written[0])) return written.slice(1);
  if (!isImplicitName(binder, name)) return written ?? NO_DECLARATIONS;
  // A module's own attributes exist before its first statement runs, so assigning one is no definition.
  return written === undefined || (binder.kind === ScopeKind.Module && isPlainAssignment(written[0]))
    ? [...IMPLICIT, ...(written ?? [])]
    : written;
}

/** `Name = Name` defines nothing where there is no builtin for it to name. */
function isProbe({ binder, module, name }: SymbolHandle, first: Declaration): boolean {
  if (binder.kind !== ScopeKind.Module || first.kind !== DeclarationKind.Variable) return false;
  return isSelfAssignment(first.statement) && !isBuiltinName(module, name);
}

function isPlainAssignment(declaration: Declaration): boolean {
  return declaration.kind === DeclarationKind.Variable && declaration.annotation === undefined;
}
