// Definitions that are known to have no syntax error, and whose parts are parsed only when something asks for them:
// those of the bundled stubs, and those that an edit left alone.

import { parseSuite } from "./blocks";
import { parseExpression } from "./expressions";
import { parseParameters, parseTypeParameters } from "./parameters";
import { Parser } from "./parser";
import type { SkimmedBody } from "./skim";
import { Token } from "./tokens";
import type { Block, ClassDef, Expression, FunctionBody, FunctionDef, Identifier } from "./tree";
import { NodeKind } from "./tree";

type Signature = Pick<FunctionDef, "typeParameters" | "parameters" | "returns">;

export function parseSignature(parser: Parser): Signature {
  const typeParameters = parseTypeParameters(parser);
  const parameters = parseParameters(parser);
  return { typeParameters, parameters, returns: parser.accept(Token.Arrow) ? parseExpression(parser) : undefined };
}

export class LazyFunction implements FunctionDef {
  readonly kind = NodeKind.FunctionDef;
  readonly end: number;
  readonly signatureComment = undefined;
  private parsed: Signature | undefined = undefined;

  constructor(
    private readonly text: string,
    readonly start: number,
    readonly decorators: readonly Expression[],
    readonly isAsync: boolean,
    readonly name: Identifier,
    readonly body: FunctionBody,
  ) {
    this.end = body.end;
  }

  get typeParameters(): Signature["typeParameters"] {
    return this.signature().typeParameters;
  }

  get parameters(): Signature["parameters"] {
    return this.signature().parameters;
  }

  get returns(): Signature["returns"] {
    return this.signature().returns;
  }

  private signature(): Signature {
    if (this.parsed === undefined) {
      const parser = new Parser(this.text, this.name.end, this.body.start);
      parser.resumeAt(this.name.end, 0);
      this.parsed = parseSignature(parser);
    }
    return this.parsed;
  }
}

export class LazyClass implements ClassDef {
  readonly kind = NodeKind.ClassDef;
  readonly end: number;
  readonly headerEnd: number;
  private readonly indent: number;
  private parsed: Block | undefined = undefined;

  constructor(
    private readonly text: string,
    readonly start: number,
    readonly decorators: readonly Expression[],
    readonly name: Identifier,
    readonly typeParameters: ClassDef["typeParameters"],
    readonly args: ClassDef["args"],
    body: SkimmedBody,
  ) {
    this.headerEnd = body.start;
    this.end = body.end;
    this.indent = body.indent;
  }

  get body(): Block {
    if (this.parsed === undefined) {
      const parser = new Parser(this.text, this.headerEnd, this.end);
      parser.indent = this.indent;
      parser.isInClass = true;
      parser.skipsBodies = true;
      parser.isTrusted = true;
      parser.resumeAt(this.headerEnd, 0);
      this.parsed = parseSuite(parser);
    }
    return this.parsed;
  }
}
