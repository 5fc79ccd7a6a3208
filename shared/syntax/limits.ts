/** How deep brackets, expressions and patterns may nest. CPython stops at 200 brackets; far more would overflow the stack. */
export const MAX_EXPRESSION_NESTING = 220;

/** How deep blocks may nest. It is CPython's limit, and keeps every pass over statements within the stack. */
export const MAX_BLOCK_NESTING = 100;
