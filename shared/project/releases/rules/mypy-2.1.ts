export const RULES_2_1 = {
  slicesFollowStubs: 'Any value may be the bound of a slice, so `items["a":]` is `index` alone, not `misc`',
  capturesFollowEarlierCases: "After `case None:`, `case size:` may capture into a variable that doesn't take `None`",
} as const;
