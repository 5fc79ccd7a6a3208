// The syntax tree. Nodes are immutable, have a fixed shape for each kind, and hold no parent links.
// Offsets count UTF-16 units from the start of the file. Parentheses are outside a node's range,
// except around tuples and generator expressions, as in CPython's `ast`.
import type { Span } from "../text/span";

export enum NodeKind {
  // Starts above every ArgumentKind and ParameterKind, so that `kind` alone tells a node from those.
  Name = 8,
  Int,
  Float,
  Imaginary,
  Str,
  Bytes,
  FString,
  FormattedValue,
  True,
  False,
  None,
  Ellipsis,
  Attribute,
  Subscript,
  Slice,
  Call,
  Unary,
  Binary,
  BoolOp,
  Compare,
  Conditional,
  Lambda,
  Walrus,
  Tuple,
  List,
  Set,
  Dict,
  Comprehension,
  Starred,
  Await,
  Yield,
  YieldFrom,
  Invalid,

  ExpressionStatement,
  Assign,
  AugmentedAssign,
  TypeAlias,
  Return,
  Raise,
  Assert,
  Delete,
  Pass,
  Break,
  Continue,
  Global,
  Nonlocal,
  Import,
  ImportFrom,
  If,
  While,
  For,
  Try,
  With,
  Match,
  FunctionDef,
  ClassDef,

  ValuePattern,
  CapturePattern,
  StarPattern,
  SequencePattern,
  MappingPattern,
  ClassPattern,
  OrPattern,

  Module,
}

interface NodeOf<Kind extends NodeKind> extends Span {
  readonly kind: Kind;
}

/** A name that is not itself an expression: an attribute, a keyword, a parameter. Empty where it is yet to be typed. */
export interface Identifier extends Span {
  readonly id: string;
}

/** An exact integer: a `number` wherever that is safe, so that equal values are `===`. */
export type Integer = number | bigint;

export interface NameExpr extends NodeOf<NodeKind.Name> {
  readonly id: string;
}
export interface IntExpr extends NodeOf<NodeKind.Int> {
  readonly value: Integer;
}
export interface FloatExpr extends NodeOf<NodeKind.Float> {
  readonly value: number;
}
export type ImaginaryExpr = NodeOf<NodeKind.Imaginary>;
/** Adjacent literals are one node. `value` has its escapes decoded. */
export interface StrExpr extends NodeOf<NodeKind.Str> {
  readonly value: string;
  /** An f-string with no fields: a literal as a value, but never a type. */
  readonly isFormatted?: boolean;
}
/** `value` has one character for each byte. */
export interface BytesExpr extends NodeOf<NodeKind.Bytes> {
  readonly value: string;
}
export interface FStringExpr extends NodeOf<NodeKind.FString> {
  readonly isTemplate: boolean;
  readonly fields: readonly FormattedValue[];
}
export interface FormattedValue extends NodeOf<NodeKind.FormattedValue> {
  readonly value: Expression;
  readonly conversion: "r" | "s" | "a" | undefined;
  /** The fields nested in the format specification. */
  readonly specFields: readonly FormattedValue[];
}
export type TrueExpr = NodeOf<NodeKind.True>;
export type FalseExpr = NodeOf<NodeKind.False>;
export type NoneExpr = NodeOf<NodeKind.None>;
export type EllipsisExpr = NodeOf<NodeKind.Ellipsis>;
export interface AttributeExpr extends NodeOf<NodeKind.Attribute> {
  readonly value: Expression;
  readonly name: Identifier;
}
export interface SubscriptExpr extends NodeOf<NodeKind.Subscript> {
  readonly value: Expression;
  readonly index: Expression;
}
export interface SliceExpr extends NodeOf<NodeKind.Slice> {
  readonly lower: Expression | undefined;
  readonly upper: Expression | undefined;
  readonly step: Expression | undefined;
}

export enum ArgumentKind {
  Positional,
  Star,
  Keyword,
  DoubleStar,
}
export interface Argument extends Span {
  readonly kind: ArgumentKind;
  readonly name: Identifier | undefined;
  /** Without the `*` or `**`. */
  readonly value: Expression;
}
export interface CallExpr extends NodeOf<NodeKind.Call> {
  readonly callee: Expression;
  /** Positional and starred arguments, then keyword and double-starred ones, each in source order. */
  readonly args: readonly Argument[];
}

export type UnaryOperator = "-" | "+" | "~" | "not";
export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "<<" | ">>" | "&" | "|" | "^";
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";
export interface UnaryExpr extends NodeOf<NodeKind.Unary> {
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}
/** A chain nests to the left and may be thousands long: walk down `left` in a loop. */
export interface BinaryExpr extends NodeOf<NodeKind.Binary> {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}
export interface BoolOpExpr extends NodeOf<NodeKind.BoolOp> {
  readonly operator: "and" | "or";
  readonly operands: readonly Expression[];
}
export interface CompareExpr extends NodeOf<NodeKind.Compare> {
  readonly operators: readonly CompareOperator[];
  readonly operands: readonly Expression[];
}
export interface ConditionalExpr extends NodeOf<NodeKind.Conditional> {
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}
export interface LambdaExpr extends NodeOf<NodeKind.Lambda> {
  readonly parameters: readonly ParameterNode[];
  readonly body: Expression;
}
export interface WalrusExpr extends NodeOf<NodeKind.Walrus> {
  readonly target: NameExpr;
  readonly value: Expression;
}
export interface TupleExpr extends NodeOf<NodeKind.Tuple> {
  readonly items: readonly Expression[];
  readonly parenthesized: boolean;
}
export interface ListExpr extends NodeOf<NodeKind.List> {
  readonly items: readonly Expression[];
}
export interface SetExpr extends NodeOf<NodeKind.Set> {
  readonly items: readonly Expression[];
}
export interface DictEntry {
  /** Absent in `**value`. */
  readonly key: Expression | undefined;
  readonly value: Expression;
}
export interface DictExpr extends NodeOf<NodeKind.Dict> {
  readonly entries: readonly DictEntry[];
}
export interface ComprehensionClause extends Span {
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
}
export interface ComprehensionExpr extends NodeOf<NodeKind.Comprehension> {
  readonly form: "list" | "set" | "dict" | "generator";
  /** Present in the `dict` form alone, and not in `{**element for ...}`. */
  readonly key: Expression | undefined;
  /** Starred in `[*items for ...]`. */
  readonly element: Expression;
  readonly clauses: readonly ComprehensionClause[];
}
export interface StarredExpr extends NodeOf<NodeKind.Starred> {
  readonly value: Expression;
}
export interface AwaitExpr extends NodeOf<NodeKind.Await> {
  readonly value: Expression;
}
export interface YieldExpr extends NodeOf<NodeKind.Yield> {
  readonly value: Expression | undefined;
}
export interface YieldFromExpr extends NodeOf<NodeKind.YieldFrom> {
  readonly value: Expression;
}
/** Stands where an expression is missing or broken. The parser has reported it. */
export type InvalidExpr = NodeOf<NodeKind.Invalid>;

export type Expression =
  | NameExpr
  | IntExpr
  | FloatExpr
  | ImaginaryExpr
  | StrExpr
  | BytesExpr
  | FStringExpr
  | TrueExpr
  | FalseExpr
  | NoneExpr
  | EllipsisExpr
  | AttributeExpr
  | SubscriptExpr
  | SliceExpr
  | CallExpr
  | UnaryExpr
  | BinaryExpr
  | BoolOpExpr
  | CompareExpr
  | ConditionalExpr
  | LambdaExpr
  | WalrusExpr
  | TupleExpr
  | ListExpr
  | SetExpr
  | DictExpr
  | ComprehensionExpr
  | StarredExpr
  | AwaitExpr
  | YieldExpr
  | YieldFromExpr
  | InvalidExpr;

export type Block = readonly Statement[];

export interface ExpressionStatement extends NodeOf<NodeKind.ExpressionStatement> {
  readonly value: Expression;
}
/** `a = b = value`, `a: T = value`, `a: T`, or an assignment with a `# type:` comment. */
export interface AssignStatement extends NodeOf<NodeKind.Assign> {
  readonly targets: readonly Expression[];
  readonly annotation: Expression | undefined;
  readonly annotationIsComment: boolean;
  readonly value: Expression | undefined;
}
export interface AugmentedAssignStatement extends NodeOf<NodeKind.AugmentedAssign> {
  readonly target: Expression;
  readonly operator: BinaryOperator;
  readonly value: Expression;
}
export interface TypeParameterNode extends Span {
  readonly form: "TypeVar" | "TypeVarTuple" | "ParamSpec";
  readonly name: Identifier;
  /** A tuple here lists value restrictions. */
  readonly bound: Expression | undefined;
  readonly default: Expression | undefined;
}
export interface TypeAliasStatement extends NodeOf<NodeKind.TypeAlias> {
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameterNode[];
  readonly value: Expression;
}
export interface ReturnStatement extends NodeOf<NodeKind.Return> {
  readonly value: Expression | undefined;
}
export interface RaiseStatement extends NodeOf<NodeKind.Raise> {
  readonly exception: Expression | undefined;
  readonly cause: Expression | undefined;
}
export interface AssertStatement extends NodeOf<NodeKind.Assert> {
  readonly test: Expression;
  readonly message: Expression | undefined;
}
export interface DeleteStatement extends NodeOf<NodeKind.Delete> {
  readonly targets: readonly Expression[];
}
export type PassStatement = NodeOf<NodeKind.Pass>;
export type BreakStatement = NodeOf<NodeKind.Break>;
export type ContinueStatement = NodeOf<NodeKind.Continue>;
export interface GlobalStatement extends NodeOf<NodeKind.Global> {
  readonly names: readonly Identifier[];
}
export interface NonlocalStatement extends NodeOf<NodeKind.Nonlocal> {
  readonly names: readonly Identifier[];
}
export interface ImportedName extends Span {
  /** Dotted in `import a.b`. */
  readonly name: Identifier;
  readonly alias: Identifier | undefined;
}
export interface ImportStatement extends NodeOf<NodeKind.Import> {
  readonly names: readonly ImportedName[];
}
export interface ImportFromStatement extends NodeOf<NodeKind.ImportFrom> {
  /** The number of leading dots. */
  readonly level: number;
  /** Dotted, and empty in `from . import x`. */
  readonly module: Identifier;
  readonly isStar: boolean;
  readonly names: readonly ImportedName[];
}
/** An `if` or an `elif`, from its keyword to the end of its body. */
export interface IfBranch extends Span {
  readonly test: Expression;
  readonly body: Block;
}
/** An absent `else` or `finally` is an empty block, here and below. */
export interface IfStatement extends NodeOf<NodeKind.If> {
  readonly branches: readonly IfBranch[];
  readonly orElse: Block;
}
export interface WhileStatement extends NodeOf<NodeKind.While> {
  readonly test: Expression;
  readonly body: Block;
  readonly orElse: Block;
}
export interface ForStatement extends NodeOf<NodeKind.For> {
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly typeComment: Expression | undefined;
  readonly body: Block;
  readonly orElse: Block;
}
export interface ExceptHandler extends Span {
  readonly type: Expression | undefined;
  readonly name: NameExpr | undefined;
  readonly body: Block;
}
export interface TryStatement extends NodeOf<NodeKind.Try> {
  readonly isStar: boolean;
  readonly body: Block;
  readonly handlers: readonly ExceptHandler[];
  readonly orElse: Block;
  readonly finalBody: Block;
}
export interface WithItem {
  readonly manager: Expression;
  readonly target: Expression | undefined;
}
export interface WithStatement extends NodeOf<NodeKind.With> {
  readonly isAsync: boolean;
  readonly items: readonly WithItem[];
  readonly typeComment: Expression | undefined;
  readonly body: Block;
}
export interface MatchCase extends Span {
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly body: Block;
}
export interface MatchStatement extends NodeOf<NodeKind.Match> {
  readonly subject: Expression;
  readonly cases: readonly MatchCase[];
}

export enum ParameterKind {
  PositionalOnly,
  Ordinary,
  Star,
  KeywordOnly,
  DoubleStar,
}
export interface ParameterNode extends Span {
  readonly kind: ParameterKind;
  readonly name: Identifier;
  /** Written out, or from a `# type:` comment on the parameter's own line. */
  readonly annotation: Expression | undefined;
  readonly default: Expression | undefined;
}
/** `# type: (A, *B) -> R`, with the stars dropped. A method's may leave out `self`. */
export interface SignatureComment extends Span {
  /** Absent in `(...) -> R`. */
  readonly parameters: readonly Expression[] | undefined;
  readonly returns: Expression;
}
/**
 * The body of a function that is not inside another function is skipped at first, and parsed when it is asked for.
 * Its span starts where the header (with any signature comment) ends.
 */
export interface FunctionBody extends Span {
  statements(): Block;
  /** The errors in a body that was skipped. Those of a nested function belong to the outermost one. */
  problems(): readonly SyntaxProblem[];
  /** Whether the body's own scope has a `yield`. */
  isGenerator(): boolean;
  /** A hash of the body's text. */
  fingerprint(): number;
  /** Frees the parsed statements of a skipped body. Asking again parses again. */
  release(): void;
}
/** A definition's span starts at `def`, `async` or `class`, after any decorators. */
export interface FunctionDef extends NodeOf<NodeKind.FunctionDef> {
  readonly decorators: readonly Expression[];
  readonly isAsync: boolean;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameterNode[];
  readonly parameters: readonly ParameterNode[];
  readonly returns: Expression | undefined;
  readonly signatureComment: SignatureComment | undefined;
  readonly body: FunctionBody;
}
export interface ClassDef extends NodeOf<NodeKind.ClassDef> {
  readonly decorators: readonly Expression[];
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameterNode[];
  /** Bases and keywords, ordered as a call's arguments are. */
  readonly args: readonly Argument[];
  /** Just after the colon. */
  readonly headerEnd: number;
  readonly body: Block;
}

export type Statement =
  | ExpressionStatement
  | AssignStatement
  | AugmentedAssignStatement
  | TypeAliasStatement
  | ReturnStatement
  | RaiseStatement
  | AssertStatement
  | DeleteStatement
  | PassStatement
  | BreakStatement
  | ContinueStatement
  | GlobalStatement
  | NonlocalStatement
  | ImportStatement
  | ImportFromStatement
  | IfStatement
  | WhileStatement
  | ForStatement
  | TryStatement
  | WithStatement
  | MatchStatement
  | FunctionDef
  | ClassDef;

/** A literal, a dotted name, `None`, `True` or `False`. */
export interface ValuePattern extends NodeOf<NodeKind.ValuePattern> {
  readonly value: Expression;
}
/** `name`, `pattern as name`, or `_` (which has neither). */
export interface CapturePattern extends NodeOf<NodeKind.CapturePattern> {
  readonly pattern: Pattern | undefined;
  readonly name: NameExpr | undefined;
}
export interface StarPattern extends NodeOf<NodeKind.StarPattern> {
  readonly name: NameExpr | undefined;
}
export interface SequencePattern extends NodeOf<NodeKind.SequencePattern> {
  readonly items: readonly Pattern[];
}
export interface MappingPattern extends NodeOf<NodeKind.MappingPattern> {
  readonly entries: readonly { readonly key: Expression; readonly pattern: Pattern }[];
  readonly rest: NameExpr | undefined;
}
export interface ClassPattern extends NodeOf<NodeKind.ClassPattern> {
  readonly cls: Expression;
  readonly positionals: readonly Pattern[];
  readonly keywords: readonly { readonly name: Identifier; readonly pattern: Pattern }[];
}
export interface OrPattern extends NodeOf<NodeKind.OrPattern> {
  readonly alternatives: readonly Pattern[];
}
export type Pattern =
  ValuePattern | CapturePattern | StarPattern | SequencePattern | MappingPattern | ClassPattern | OrPattern;

export interface ModuleNode extends NodeOf<NodeKind.Module> {
  readonly body: Block;
}

export type Node = Expression | FormattedValue | Statement | Pattern | ModuleNode;

export interface SyntaxProblem extends Span {
  readonly message: string;
  readonly code: "syntax" | "misc" | "valid-type";
  /** Whether mypy would stop at it, which makes the exit status 2. */
  readonly isBlocking: boolean;
  /** Set where the syntax is valid from Python 3.`since` on: an error only for an older target. */
  readonly since: number | undefined;
}

/** `# type: ignore`, `# type: ignore[a, b]`, or the same with `mypy:`. It reaches to the end of its line. */
export interface IgnoreComment extends Span {
  /** Without any `mypy:` before them. */
  readonly codes: readonly string[];
  /** Those that are said to be mypy's, and so must be known. */
  readonly markedCodes: readonly string[];
}

export interface ParsedFile {
  readonly text: string;
  readonly module: ModuleNode;
  /** The errors outside skipped function bodies. */
  readonly problems: readonly SyntaxProblem[];
  /** Those of the whole file, in order, skipped bodies included. */
  readonly ignoreComments: readonly IgnoreComment[];
  /** `# type: ignore - a reason`, which the typing specification allows and mypy rejects. */
  readonly wordyIgnoreComments: readonly IgnoreComment[];
}
