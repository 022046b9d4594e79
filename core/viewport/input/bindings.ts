const INPUTS = ['primary', 'middle', 'secondary', 'back', 'forward', 'wheel', 'touch', 'two-finger', 'three-finger'];
const MODIFIERS = ['ctrl', 'alt', 'shift', 'meta'] as const;

/** A tool for each input, such as `{ secondary: 'pan', 'ctrl+wheel': 'zoom' }`. Null leaves an input to the browser. */
export type Bindings = Record<string, string | null>;

export type Modifiers = Partial<Record<`${(typeof MODIFIERS)[number]}Key`, boolean>>;

/** The primary button and one finger use the viewport's `tool` unless they are bound. */
export const DEFAULT_BINDINGS: Bindings = {
  middle: 'pan',
  secondary: 'zoom',
  'shift+primary': 'pan',
  'ctrl+primary': 'zoom',
  wheel: 'scroll',
  'ctrl+wheel': 'zoom',
  'two-finger': 'zoom',
  'three-finger': 'scroll',
};

/** The input of a `PointerEvent.button`. */
export const buttonInput = (button: number): string => (button < 5 ? INPUTS[button] : '');

export const touchInput = (fingers: number): string => INPUTS[5 + fingers] ?? '';

/** The defaults under the page's own, with modifiers in one order. `onInvalid` hears of entries that are left out. */
export function withDefaults(
  given: Bindings,
  tools: { has(name: string): boolean },
  onInvalid?: (input: string) => void,
): Bindings {
  const bindings = { ...DEFAULT_BINDINGS };
  for (const [key, tool] of Object.entries(given)) {
    const words = key.toLowerCase().split(/[\s+]+/);
    const input = words.pop()!;
    const modifiers = MODIFIERS.filter((modifier) => words.includes(modifier));
    const known = tool === null || tools.has(tool);
    if (known && INPUTS.includes(input) && modifiers.length === words.length) {
      bindings[[...modifiers, input].join('+')] = tool;
    } else onInvalid?.(key);
  }
  return bindings;
}

export function boundTool(bindings: Bindings, input: string, held: Modifiers, primaryTool: string): string | undefined {
  const key = [...MODIFIERS.filter((modifier) => held[`${modifier}Key`]), input].join('+');
  for (const candidate of [key, input]) if (candidate in bindings) return bindings[candidate] ?? undefined;
  return input === 'primary' || input === 'touch' ? primaryTool : undefined;
}
