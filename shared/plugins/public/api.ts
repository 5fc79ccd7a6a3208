// The interface of Eider's plugins, which ships as "eider/plugin". It is public: add to it, and never take away.

/** What a plugin's module exports. Hooks are keyed by the full name of a definition, such as `shop.cart.Cart.add`. */
interface Plugin {
  /** Lower-case words and hyphens. Its error codes are written `name/code`. */
  readonly name: string;
  /** The codes that it may report, without the `name/`. */
  readonly codes?: readonly string[];
  /** Files that it reads other than by `require`, relative to its module. A change to one voids earlier results. */
  readonly dataFiles?: readonly string[];
  /** Changes the signature that a call is checked against. For an overloaded function, it runs for each overload. */
  readonly signatures?: Hooks<Call & { readonly signature: Signature }, Signature>;
  /** Sees a call once it is checked, and may change its result. */
  readonly calls?: Hooks<Call & { readonly result: Type }, Type>;
  /** Gives the type of an attribute, named in the class that defines it. */
  readonly attributes?: Hooks<Attribute, Type>;
  /** Adds members to each class that has the named decorator, base or metaclass. */
  readonly classes?: Hooks<ClassDefinition, Readonly<Record<string, NewMember>>>;
  /** Says what a name means in an annotation. */
  readonly types?: Hooks<TypeExpression, Type>;
}

/** A hook that returns nothing changes nothing. It may run often or never, so it must keep no state. */
type Hooks<Subject, Answer> = Readonly<Record<string, Hook<Subject, Answer>>>;

// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only reports has no return statement.
type Hook<Subject, Answer> = (subject: Subject, context: Context) => Answer | undefined | void;

type LiteralValue = string | number | bigint | boolean;

/** Two types that are written alike are `===`. */
interface Type {
  readonly kind: "any" | "none" | "never" | "instance" | "tuple" | "union" | "class" | "callable" | "other";
  /** The full name of the class of an instance or a tuple. */
  readonly className: string | undefined;
  /** An instance's type arguments, the items of a tuple or a union, or for `type[C]` the `C`. */
  readonly args: readonly Type[];
  /** The value of a literal or a constant. */
  readonly value: LiteralValue | undefined;
  /** Whether it is an instance of the class with this full name, or of a subclass. */
  isInstanceOf(className: string): boolean;
  /** The type of a member of its class, if there is one. A method's type includes `self`. */
  member(name: string): Type | undefined;
  /** As `reveal_type` prints it. */
  toString(): string;
}

interface Argument {
  /** Its keyword, if it has one. */
  readonly name: string | undefined;
  /** Written with `*` or `**`. */
  readonly isUnpacked: boolean;
  readonly type: Type;
  /** The value of a literal or a constant. */
  readonly value: LiteralValue | undefined;
}

interface Call {
  /** Positional arguments first. */
  readonly args: readonly Argument[];
  /** What a method is called on. */
  readonly receiver: Type | undefined;
}

interface Parameter {
  readonly name: string | undefined;
  readonly type: Type;
  /** "ordinary" if left out. */
  readonly kind?: "positional" | "ordinary" | "keyword" | "*" | "**";
  readonly hasDefault?: boolean;
}

/** Without `self`. */
interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
}

interface Attribute {
  readonly receiver: Type;
  /** The type that it has without the plugin. */
  readonly type: Type;
  readonly isWrite: boolean;
}

/** A variable in a class body. */
interface Field {
  readonly name: string;
  readonly type: Type;
  readonly hasValue: boolean;
  /** The arguments of its value, if that is a call. */
  readonly args: readonly Argument[];
}

interface ClassDefinition {
  readonly fullName: string;
  /** The type of its instances. */
  readonly instance: Type;
  /** The arguments of the decorator; for a base or a metaclass, the keywords of the class statement. */
  readonly args: readonly Argument[];
  /** Its own, in order. */
  readonly fields: readonly Field[];
}

/** It replaces a member of the same name in the class's source. */
type NewMember =
  | { readonly type: Type; readonly isClassVariable?: boolean; readonly isReadOnly?: boolean }
  | { readonly signature: Signature; readonly isClassMethod?: boolean };

interface TypeExpression {
  /** What stands in its brackets. Reading `type` reads the argument as a type; reading `value` does not. */
  readonly args: readonly Argument[];
}

interface Context {
  readonly any: Type;
  readonly none: Type;
  /** An instance of the class with this full name. Type arguments that are left out are `Any`. */
  instance(className: string, args?: readonly Type[]): Type;
  union(items: readonly Type[]): Type;
  tuple(items: readonly Type[]): Type;
  literal(value: LiteralValue): Type;
  /** `type[instance]`. */
  classOf(instance: Type): Type;
  callable(signature: Signature): Type;
  isAssignable(source: Type, target: Type): boolean;
  /** Reports an error under one of the plugin's `codes`: at an argument or a field, or else at the hook's subject. */
  report(code: string, message: string, at?: Argument | Field): void;
}

export type {
  Argument,
  Attribute,
  Call,
  ClassDefinition,
  Context,
  Field,
  Hook,
  Hooks,
  LiteralValue,
  NewMember,
  Parameter,
  Plugin,
  Signature,
  Type,
  TypeExpression,
};
