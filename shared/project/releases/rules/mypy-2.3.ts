export const RULES_2_3 = {
  unannotatedAsyncIsCoroutine: "Calling an unannotated `async def` gives a `Coroutine`, not `Any`",
} as const;
