const INITIAL_SLOTS = 1024;

/**
 * A set of values found by hash, with open addressing. A miss touches one line of memory, and no value.
 * A value that has been loosened is held weakly until it is found again. If it is collected first, nothing can tell.
 */
export class HashedSet<Value extends object> {
  /** Pairs of a hash and a position in `values`, counted from 1. At most half are in use. */
  private slots: Int32Array = new Int32Array(2 * INITIAL_SLOTS);
  private values: (Value | undefined)[] = [];
  /** At the position of each value that has been loosened. */
  private loose: (WeakRef<Value> | undefined)[] = [];
  private nextToLoosen = 0;

  /** The stored value that `matches` the probe, if any. */
  find<Probe>(hash: number, probe: Probe, matches: (value: Value, probe: Probe) => boolean): Value | undefined {
    const { slots, values } = this;
    const mask = slots.length - 1;
    for (let at = (hash << 1) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] !== hash) continue;
      const value = values[slots[at + 1] - 1] ?? this.tighten(slots[at + 1] - 1);
      if (value !== undefined && matches(value, probe)) return value;
    }
    return undefined;
  }

  add(hash: number, value: Value): void {
    if (4 * this.values.length >= this.slots.length) this.makeRoom();
    this.place(hash, this.values.push(value));
  }

  /** Loosens the next `count` values, going round and round. */
  loosen(count: number): void {
    const { values, loose } = this;
    const start = this.nextToLoosen < values.length ? this.nextToLoosen : 0;
    this.nextToLoosen = Math.min(start + count, values.length);
    while (loose.length < this.nextToLoosen) loose.push(undefined);
    for (let index = start; index < this.nextToLoosen; index++) {
      const value = values[index];
      if (value !== undefined) loose[index] ??= new WeakRef(value);
      else if (loose[index]?.deref() === undefined) loose[index] = undefined;
      values[index] = undefined;
    }
  }

  private tighten(index: number): Value | undefined {
    this.values[index] = this.loose[index]?.deref();
    return this.values[index];
  }

  /** Leaves out what has been collected, and doubles the table unless that was much. */
  private makeRoom(): void {
    const { slots, values, loose } = this;
    const isKept = (index: number): boolean => values[index] !== undefined || loose[index] !== undefined;
    const positions = new Int32Array(values.length);
    this.values = [];
    this.loose = [];
    for (let index = 0; index < values.length; index++) {
      if (!isKept(index)) continue;
      positions[index] = this.values.push(values[index]);
      if (index < loose.length) this.loose.push(loose[index]);
    }
    this.slots = new Int32Array(this.values.length > 0.75 * values.length ? 2 * slots.length : slots.length);
    for (let at = 0; at < slots.length; at += 2) {
      const position = slots[at + 1] === 0 ? 0 : positions[slots[at + 1] - 1];
      if (position !== 0) this.place(slots[at], position);
    }
  }

  private place(hash: number, position: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = position;
  }
}
