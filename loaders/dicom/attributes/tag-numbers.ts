export const hex = (number: number, digits: number): string => number.toString(16).toUpperCase().padStart(digits, '0');

export const tagText = (tag: number): string => `(${hex(tag >>> 16, 4)},${hex(tag & 0xffff, 4)})`;

export const isPrivate = (tag: number): boolean => (tag >>> 16) % 2 === 1;

/** The tag that names the owner of a private tag's block (PS3.5 7.8.1). */
export const creatorTagOf = (tag: number): number => tag - (tag & 0xffff) + ((tag >>> 8) & 0xff);
