// The typical one among several values or groups.

/** Of an even number of values, the greater of the middle two. */
export const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The same, but the lesser of the middle two. */
export const lowerMedian = (values: number[]): number => -median(values.map((value) => -value));

/** Of groups of one size, the first. */
export const largestOf = <Item>(groups: Item[][]): Item[] =>
  groups.reduce((largest, group) => (group.length > largest.length ? group : largest));
