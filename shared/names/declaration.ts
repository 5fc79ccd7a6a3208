// The places that bind a name. They hold syntax, so a query reads them and never returns them.

import type {
  AttributeExpr,
  ClassDef,
  Expression,
  FunctionDef,
  ImportedName,
  ImportFromStatement,
  ImportStatement,
  NameExpr,
  ParameterNode,
  Statement,
  TypeAliasStatement,
  TypeParameterNode,
} from "../syntax/tree";
import type { Span } from "../text/span";

export enum DeclarationKind {
  Variable,
  Parameter,
  Function,
  Class,
  Import,
  ImportFrom,
  TypeAlias,
  TypeParameter,
  /** `__name__`, `__qualname__`, `reveal_type` and their like, which no statement binds. */
  Implicit,
}

interface DeclarationOf<Kind extends DeclarationKind> {
  readonly kind: Kind;
  /** Where the name is written. */
  readonly nameSpan: Span;
}

export type VariableForm =
  "assignment" | "unpacking" | "for" | "with" | "except" | "walrus" | "capture" | "comprehension";

/** `x += 1` and `del x` declare nothing. */
export interface VariableDeclaration extends DeclarationOf<DeclarationKind.Variable> {
  readonly form: VariableForm;
  readonly target: NameExpr | AttributeExpr;
  /** The innermost statement around the target. Absent in a lambda or a comprehension. */
  readonly statement: Statement | undefined;
  /** Its own annotation, or its part of a type comment. */
  readonly annotation: Expression | undefined;
  /** Present where this target alone gets the whole value, as in `x = value` and `x = y = value`. */
  readonly value: Expression | undefined;
}

export interface ParameterDeclaration extends DeclarationOf<DeclarationKind.Parameter> {
  readonly node: ParameterNode;
  readonly index: number;
}

export interface FunctionDeclaration extends DeclarationOf<DeclarationKind.Function> {
  readonly statement: FunctionDef;
  /** Which run of adjacent definitions of this name it is in. Overloads, and a property's accessors, share a run. */
  readonly run: number;
  /** Inside an `if`, `try` or other block of its scope. */
  readonly isConditional: boolean;
  /** Under `if TYPE_CHECKING`. */
  readonly isCheckerOnly: boolean;
}

export interface ClassDeclaration extends DeclarationOf<DeclarationKind.Class> {
  readonly statement: ClassDef;
}

/** `import a.b` binds `a`, and `import a.b as c` binds `c`. */
export interface ImportDeclaration extends DeclarationOf<DeclarationKind.Import> {
  readonly statement: ImportStatement;
  readonly imported: ImportedName;
}

export interface ImportFromDeclaration extends DeclarationOf<DeclarationKind.ImportFrom> {
  readonly statement: ImportFromStatement;
  readonly imported: ImportedName;
}

export interface TypeAliasDeclaration extends DeclarationOf<DeclarationKind.TypeAlias> {
  readonly statement: TypeAliasStatement;
}

export interface TypeParameterDeclaration extends DeclarationOf<DeclarationKind.TypeParameter> {
  readonly node: TypeParameterNode;
}

export type ImplicitDeclaration = DeclarationOf<DeclarationKind.Implicit>;

export type Declaration =
  | VariableDeclaration
  | ParameterDeclaration
  | FunctionDeclaration
  | ClassDeclaration
  | ImportDeclaration
  | ImportFromDeclaration
  | TypeAliasDeclaration
  | TypeParameterDeclaration
  | ImplicitDeclaration;
