export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => Object.is(item, b[index]));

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
