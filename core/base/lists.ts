export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => Object.is(item, b[index]));

/** Of an even number of values, the greater of the middle two. */
export const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The same, but the lesser of the middle two. */
export const lowerMedian = (values: number[]): number => -median(values.map((value) => -value));

/** Puts each item in the first group whose first item is like it. */
export function groupAlike<Item>(items: readonly Item[], areAlike: (a: Item, b: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => areAlike(first, item));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** Of groups of one size, the first. */
export const largestOf = <Item>(groups: Item[][]): Item[] =>
  groups.reduce((largest, group) => (group.length > largest.length ? group : largest));
