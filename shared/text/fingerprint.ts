import type { Span } from "./span";

/** Two 32-bit hashes of a sequence of numbers and pieces of text. */
export class Fingerprint {
  private low = 0x811c9dc5 | 0;
  private high = 0x2545f491;

  add(value: number): this {
    this.low = Math.imul(this.low ^ value, 0x01000193);
    this.high = Math.imul(this.high + value, 0x5bd1e995) ^ (this.high >>> 15);
    return this;
  }

  addHash(hash: number): this {
    return this.add(hash | 0).add(Math.floor(hash / 2 ** 32));
  }

  addText(text: string, start = 0, end: number = text.length): this {
    let { low, high } = this;
    for (let offset = start; offset < end; offset++) {
      const unit = text.charCodeAt(offset);
      low = Math.imul(low ^ unit, 0x01000193);
      high = Math.imul(high + unit, 0x5bd1e995) ^ (high >>> 15);
    }
    this.low = low;
    this.high = high;
    return this.add(end - start);
  }

  addSpans(text: string, spans: readonly Span[]): this {
    for (const { start, end } of spans) this.addText(text, start, end);
    return this;
  }

  get value(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}

export function textFingerprint(text: string): number {
  return new Fingerprint().addText(text).value;
}
