import type { Problem } from '../../base/problem.js';
import type { CommandOptions } from '../../engine/commands.js';

const PAN = 20;
const WINDOW = 10;
const FAR = 1e9;

/** A command's name, alone or with options. */
export type Hotkey = string | { command: string; options?: CommandOptions };

/** By a `KeyboardEvent.key` after any modifiers, such as `ctrl+shift+ArrowUp`. Null leaves a key to the browser. */
export type Hotkeys = Record<string, Hotkey | null>;

const run = (command: string, options: CommandOptions): Hotkey => ({ command, options });

export const DEFAULT_HOTKEYS: Hotkeys = {
  arrowup: run('scroll', { by: -1 }),
  arrowdown: run('scroll', { by: 1 }),
  arrowleft: run('scroll', { by: -1, sideways: true }),
  arrowright: run('scroll', { by: 1, sideways: true }),
  pageup: run('scroll', { by: -10 }),
  pagedown: run('scroll', { by: 10 }),
  home: run('scroll', { by: -FAR }),
  end: run('scroll', { by: FAR }),
  'shift+arrowup': run('pan', { y: -PAN }),
  'shift+arrowdown': run('pan', { y: PAN }),
  'shift+arrowleft': run('pan', { x: -PAN }),
  'shift+arrowright': run('pan', { x: PAN }),
  '+': run('zoom', { factor: 1.25 }),
  '=': run('zoom', { factor: 1.25 }),
  '-': run('zoom', { factor: 0.8 }),
  w: run('adjust-window', { y: -WINDOW }),
  s: run('adjust-window', { y: WINDOW }),
  a: run('adjust-window', { x: -WINDOW }),
  d: run('adjust-window', { x: WINDOW }),
  ',': run('step-time', { by: -1 }),
  '.': run('step-time', { by: 1 }),
  c: 'center-others',
  '[': run('turn-others', { degrees: -5 }),
  ']': run('turn-others', { degrees: 5 }),
  n: 'next-preset',
  r: 'rotate',
  l: run('rotate', { degrees: -90 }),
  h: 'flip-horizontal',
  v: 'flip-vertical',
  i: 'invert',
  o: 'toggle-overlays',
  p: 'toggle-probe',
  space: 'toggle-cine',
  0: 'reset',
};

export const spelledOut = (hotkey: Hotkey): Exclude<Hotkey, string> =>
  typeof hotkey === 'string' ? { command: hotkey } : hotkey;

/** `given` over `defaults`, with keys in lower case and modifiers in one order. `onInvalid` hears of those left out. */
export function overlaid(defaults: Hotkeys, given: Hotkeys, onInvalid?: (written: string) => void): Hotkeys {
  const hotkeys = { ...defaults };
  for (const [written, hotkey] of Object.entries(given)) {
    const words = (written.replace(/\s/g, '').toLowerCase() || 'space').split(/\+(?=.)/);
    const key = words.pop();
    const known = words.every((word) => /^(alt|ctrl|meta|shift)$/.test(word));
    if (known && (hotkey === null || (hotkey && spelledOut(hotkey).command)))
      hotkeys[[...words.sort(), key].join('+')] = hotkey;
    else onInvalid?.(written);
  }
  return hotkeys;
}

export const invalidHotkey = (written: string): Problem => ({
  code: 'invalid-attribute',
  message: `The hotkey "${written}" is ignored: it must join a key, such as "ctrl+k", to a command.`,
  source: '',
});

/** The ways to write a press, the most exact first. Shift may be only the way to type a character. */
export function chordsOf(event: KeyboardEvent): string[] {
  const { key, code } = event;
  // On a keyboard without Latin letters, the letters' places count.
  const name = key === ' ' ? 'space' : (/^[^ -ɏ]$/.test(key) && /^Key(.)/.exec(code)?.[1]) || key;
  const held = (['alt', 'ctrl', 'meta', 'shift'] as const).filter((modifier) => event[`${modifier}Key`]);
  const chord = [...held, name].join('+').toLowerCase();
  return name.length > 1 ? [chord] : [chord, chord.replace('shift+', '')];
}

export function hotkeyFor(hotkeys: Hotkeys, event: KeyboardEvent): Exclude<Hotkey, string> | undefined {
  const hotkey = hotkeys[chordsOf(event).find((chord) => chord in hotkeys) ?? ''];
  return hotkey ? spelledOut(hotkey) : undefined;
}
