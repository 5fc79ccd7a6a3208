/**
 * A symbol, or a chain of attributes and constant indexes that starts at one, as in `self.rows[0]`.
 * Each chain has one handle, so they compare with `===`.
 */
export interface Reference {
  readonly id: number;
  /** `a`, for `a.b` or `a[0]`. */
  readonly receiver: Reference | undefined;
  /** The chains that go one step further, by that step. */
  steps: Map<string, Reference> | undefined;
}
