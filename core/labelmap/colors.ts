/** Bright, so that they stand out on grey, and with neighbours far apart in hue. */
const COLORS = [
  '#f25c54',
  '#3ddc84',
  '#4da3ff',
  '#ffd23f',
  '#d47bff',
  '#2ee6e6',
  '#ff9636',
  '#ff7eb6',
  '#b5e048',
  '#8f8cff',
  '#d9a877',
  '#8fd9c0',
];

/** The colour of a segment that has none of its own, by its index from 1. */
export const defaultColor = (index: number): string => COLORS[(index - 1) % COLORS.length];
