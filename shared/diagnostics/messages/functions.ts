// Messages about a `def`: its decorators, its signature, and the overloads or accessors that it belongs to.

import { error, type Message, note } from "../diagnostic";

export const missingSelfParameter = (name: string): Message =>
  error("misc", `Method "${name}" has no parameter for the instance`, 'Add "self", or mark it with @staticmethod');

export const selfParameterMismatch = (declared: string, owner: string): Message =>
  error("misc", `The first parameter is declared as "${declared}", but it receives "${owner}"`);

export const selfParameterForgotten = (declared: string, owner: string): Message =>
  error(
    "misc",
    `The first parameter is declared as "${declared}", but it receives "${owner}"`,
    'Add "self" before it, or mark the method with @staticmethod',
  );

export const covariantParameter = (variable: string): Message =>
  error("misc", `"${variable}" is covariant, so it can't be the type of a parameter`);

export const contravariantReturn = (variable: string): Message =>
  error("misc", `"${variable}" is contravariant, so it can't be a return type`);

export const variableOnlyInReturn = (variable: string, bound: string): Message =>
  error(
    "type-var",
    `"${variable}" appears only in the return type, so no call can determine it`,
    `Use it in a parameter too, or return "${bound}"`,
  );

export const notAGeneratorType = (declared: string, isAsync: boolean): Message =>
  error(
    "misc",
    `This function yields, but its return type is "${declared}"`,
    isAsync ? 'Use "AsyncIterator" or "AsyncGenerator"' : 'Use "Iterator" or "Generator"',
  );

export const narrowsOutsideParameter = (narrowed: string, parameter: string): Message =>
  error("narrowed-type-not-subtype", `"TypeIs" narrows to "${narrowed}", which is not a subtype of "${parameter}"`);

export const unannotatedFunction = (name: string): Message =>
  error("no-untyped-def", `Function "${name}" has no type annotations`);

export const unannotatedReturn = (name: string): Message =>
  error("no-untyped-def", `Function "${name}" has no return annotation`, 'Write "-> None" if it returns no value');

export const unannotatedParameters = (names: readonly string[]): Message =>
  error("no-untyped-def", `No annotation for ${names.length > 1 ? "parameters" : "parameter"} ${quotedNames(names)}`);

export const mustReturnNone = (name: string, declared: string): Message =>
  error("misc", `"${name}" must return None, not "${declared}"`);

export const newReturnsNoInstance = (declared: string): Message =>
  error("misc", `"__new__" must return an instance of one class, not "${declared}"`);

export const newReturnsUnrelated = (declared: string, expected: string): Message =>
  error("misc", `"__new__" returns "${declared}", which is not a subtype of "${expected}"`);

export const specialMethodShape = (name: string, actual: string, expected: string): Message =>
  error("misc", `"${name}" has type "${actual}", but Python calls it as ${expected}`);

export const moduleGetattribute = (): Message =>
  error("misc", 'Python never calls "__getattribute__" of a module', 'Use "__getattr__"');

export const exitAlwaysFalse = (): Message =>
  error(
    "exit-return",
    '"__exit__" always returns False, but "bool" says that it may swallow exceptions',
    'Declare it as returning "None" or "Literal[False]"',
  );

export const matchArgsNotLiteral = (): Message =>
  note('Class patterns are checked only if "__match_args__" is a tuple of string literals', "literal-required");

export const specialVariableType = (name: string, actual: string, expected: string): Message =>
  error("assignment", `"${name}" must be "${expected}", not "${actual}"`);

export const forwardOperatorNotCallable = (name: string, owner: string): Message =>
  error("misc", `"${name}" of "${owner}" is tried before this method, but it is not callable`);

export const operatorsOverlap = (reverse: string, forward: string, forwardOwner: string): Message =>
  error(
    "misc",
    `"${reverse}" and "${forward}" of "${forwardOwner}" can take the same operands, with different results`,
  );

export const inPlaceOperatorNarrower = (inPlace: string, plain: string): Message =>
  error("misc", `"${inPlace}" must accept the operands that "${plain}" accepts`);

export const untypedDecorator = (name: string): Message =>
  error("untyped-decorator", `This decorator has no types, so "${name}" loses its own`);

export const decoratedIsAny = (name: string): Message => error("misc", `Its decorators turn "${name}" into "Any"`);

export const decoratedContainsAny = (name: string, type: string): Message =>
  error("misc", `Its decorators turn "${name}" into "${type}", which contains "Any"`);

export const decoratedConstructor = (name: string, type: string): Message =>
  error("misc", `Its decorators turn "${name}" into "${type}", which is not a function`);

export const decoratorNeedsMethod = (name: string): Message => error("misc", `@${name} can only decorate a method`);

export const conflictingDecorators = (first: string, second: string): Message =>
  error("misc", `A method can't have both @${first} and @${second}`);

export const decoratorAboveProperty = (): Message =>
  error(
    "prop-decorator",
    "A decorator above @property is not applied to the property's type",
    "Move it below @property",
  );

export const propertyTakesArguments = (name: string): Message =>
  error("misc", `Property "${name}" can't have a required parameter besides "self"`);

export const notAnAccessor = (name: string): Message =>
  error("misc", `This redefines property "${name}"`, `Its first decorator must be @${name}.setter or @${name}.deleter`);

export const setterShape = (name: string): Message =>
  error("misc", `The setter of "${name}" must take exactly "self" and the new value`);

export const variantsDiffer = (name: string, original: string, variant: string): Message =>
  error(
    "misc",
    `Each conditional definition of "${name}" must have the same signature`,
    `First: ${original}`,
    `Here:  ${variant}`,
  );

export const functionRedefinesVariable = (name: string, actual: string, expected: string): Message =>
  error("misc", `"${name}" has type "${expected}", but this definition gives it "${actual}"`);

export const loneOverload = (name: string): Message =>
  error("misc", `"${name}" has only one overload`, "Add another, or remove @overload");

export const overloadsNeedImplementation = (name: string): Message =>
  error(
    "no-overload-impl",
    `The overloads of "${name}" have no implementation`,
    "Add a last definition without @overload",
  );

export const implementationNotLast = (name: string): Message =>
  error("misc", `This definition of "${name}" lacks @overload, but more definitions follow it`);

export const implementationInStub = (name: string): Message =>
  error("misc", `In a stub, each definition of overloaded "${name}" needs @overload`);

export const overloadIsProperty = (): Message => error("misc", "A property can't be overloaded");

export const overloadsDisagree = (name: string, decorator: string): Message =>
  error("misc", `Only some definitions of "${name}" have @${decorator}`, "Give it to all of them, or to none");

export const misplacedOverloadMark = (decorator: string, isStub: boolean): Message =>
  error("misc", `@${decorator} belongs on the ${isStub ? "first overload" : "implementation"} alone`);

export const overloadNeverMatches = (position: number, earlier: number): Message =>
  error("overload-cannot-match", `Overload ${position} is never chosen: overload ${earlier} takes all of its calls`);

export const overloadsOverlap = (position: number, later: number, returns: string, laterReturns: string): Message =>
  error(
    "overload-overlap",
    `Overloads ${position} and ${later} can take the same arguments, but return "${returns}" and "${laterReturns}"`,
  );

export const implementationVariables = (position: number): Message =>
  error("misc", `No choice of the implementation's type variables fits overload ${position}`);

export const implementationParameters = (position: number, overload: string): Message =>
  error("misc", `The implementation can't take every call of overload ${position}`, `Overload: ${overload}`);

export const implementationReturn = (position: number, actual: string, expected: string): Message =>
  error("misc", `The implementation returns "${actual}", but overload ${position} returns "${expected}"`);

export function quotedNames(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(", ");
}

export const finalProtocolMethod = (name: string): Message =>
  error("misc", `"${name}" is a member of a protocol, so it can't be final`);

export const overloadNotCallable = (name: string, type: string): Message =>
  error("operator", `Its decorators turn this definition of "${name}" into "${type}", which can't be called`);

export const classVariableInInitSelf = (variable: string): Message =>
  error(
    "misc",
    `The class's own "${variable}" can't be used to annotate "self" in "__init__"`,
    "Use a type variable of the method",
  );

export function tooManyOverloadsToCompare(name: string, reach: number): Message {
  return error(
    "performance-limit",
    `Overloads of "${name}" more than ${reach} places apart were not checked for overlap`,
  );
}
