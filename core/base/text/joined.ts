import { isolated, RIGHT_TO_LEFT } from './translate.js';

/** One line of the parts that are there. A date or a quantity keeps its order beside a right-to-left part. */
export function joined(parts: (string | false | undefined)[], separator: string = ' · '): string {
  const given = parts.filter(Boolean) as string[];
  const mixed = given.length > 1 && RIGHT_TO_LEFT.test(given.join());
  // The first part stays bare, so that it sets the line's direction.
  return given.map((part, at) => (mixed && at > 0 ? isolated(part) : part)).join(separator);
}
