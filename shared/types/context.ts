import type { SymbolHandle } from "../names/handles";
import type { Program } from "../names/program";
import type { Options } from "../project/options";
import type { ClassHandle } from "./class-handle";
import type { RelationQuestion } from "./table";
import type { Instance, TupleType, Type, TypedDictShape, TypePair, TypeVariable, Variance } from "./type";

/** What the type algebra works in. */
export interface TypeContext {
  readonly program: Program;
  /** Those of the module being checked. */
  readonly options: Options;
  readonly facts: TypeFacts;
  /** The comparison that this work is part of, if any. */
  readonly inquiry?: Inquiry;
}

/** The answering of one remembered question: see `relations/remember.ts`. */
export interface Inquiry {
  readonly first: RelationQuestion;
  /** The larger questions that it has led to: those in progress, and the answers, in which those count as true. */
  grown: { readonly trail: TypePair[]; readonly answers: Map<RelationQuestion, boolean> } | undefined;
}

/** A member as structural comparison sees it: bound to its receiver, with properties and descriptors applied. */
export interface StructuralMember {
  readonly type: Type;
  /** What may be assigned to it. Absent where it is read-only, final or a method. */
  readonly writeType: Type | undefined;
  readonly isClassVar: boolean;
  /** Not declared `ClassVar`, but good enough where a protocol needs one. */
  readonly servesAsClassVar?: boolean;
  readonly isClassOrStaticMethod: boolean;
  readonly isMethod: boolean;
  /** A variable or a property, as opposed to a method or a nested class. */
  readonly isVariable: boolean;
}

export interface AliasDefinition {
  readonly parameters: readonly TypeVariable[];
  readonly target: Type;
}

/** What the algebra needs to know about declarations, which come later in the order of layers. */
export interface TypeFacts {
  /** A class of the standard library, such as `builtins.int` or `typing.Mapping`. */
  namedClass(program: Program, fullName: string): ClassHandle;
  hierarchy(cls: ClassHandle): ClassHierarchy;
  typeParameters(cls: ClassHandle): readonly TypeVariable[];
  /** In terms of the class's own type parameters. */
  bases(cls: ClassHandle): readonly Instance[];
  /** As declared, or inferred from the class's members. Never `Inferred`. */
  variance(cls: ClassHandle, index: number): Variance;
  /** Absent where it is plain `type`. */
  metaclass(cls: ClassHandle): Instance | undefined;
  /** For a named tuple or a subclass of a fixed tuple, in terms of its own type parameters. */
  tupleType(cls: ClassHandle): TupleType | undefined;
  typedDictShape(cls: ClassHandle): TypedDictShape;
  enumMembers(cls: ClassHandle): readonly string[];
  protocolMembers(cls: ClassHandle): readonly string[];
  isAbstract(cls: ClassHandle): boolean;
  /** Whether the class or a base defines the name. */
  hasMember(cls: ClassHandle, name: string): boolean;
  aliasDefinition(alias: SymbolHandle): AliasDefinition;
  /** The class object. */
  constructorType(cls: ClassHandle): Type;
  /** `receiver.name` for an instance, a module or a class object, with `self` bound to `selfType`. */
  structuralMember(context: TypeContext, receiver: Type, name: string, selfType: Type): StructuralMember | undefined;
}

/** What is known of a class from the names of its bases and decorators, before any type is evaluated. */
export interface ClassHierarchy {
  /** Starts with the class and ends with `object`. */
  readonly mro: readonly ClassHandle[];
  readonly ancestors: ReadonlySet<ClassHandle>;
  readonly hasAnyBase: boolean;
  readonly isProtocol: boolean;
  readonly isRuntimeProtocol: boolean;
  readonly isFinal: boolean;
  readonly isDisjointBase: boolean;
  readonly isEnum: boolean;
  readonly isNamedTuple: boolean;
  readonly isTypedDict: boolean;
  readonly isNewType: boolean;
  /** A subclass of `type`. */
  readonly isMetaclass: boolean;
}
