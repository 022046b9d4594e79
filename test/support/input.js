// Real input, sent through the browser. Points are CSS pixels from the top left of the window.
import { sendKeys } from '@web/test-runner-commands';
import { devtools, nextFrame } from './browser.js';

const MODIFIERS = { alt: 1, ctrl: 2, meta: 4, shift: 8 };
const BUTTONS = { left: 1, right: 2, middle: 4 };
const STEPS = 5;

const maskOf = (modifiers = []) => modifiers.reduce((mask, name) => mask | MODIFIERS[name], 0);
const between = (from, to, step) => from.map((start, axis) => start + ((to[axis] - start) * step) / STEPS);
const mouse = (type, [x, y], more) => devtools('Input.dispatchMouseEvent', { type, x, y, ...more });

export const hover = (point) => mouse('mouseMoved', point);

/** Drags without letting go. Resolves to the function that does. */
export async function hold(from, to, { button = 'left', modifiers } = {}) {
  const held = { button, buttons: BUTTONS[button], clickCount: 1, modifiers: maskOf(modifiers) };
  await hover(from);
  await mouse('mousePressed', from, held);
  for (let step = 1; step <= STEPS && from !== to; step++) await mouse('mouseMoved', between(from, to, step), held);
  return () => mouse('mouseReleased', to, { ...held, buttons: 0 });
}

/** Draws through every point by mouse or pen, without letting go. Resolves to the function that does. */
export async function trace(points, { pointerType = 'mouse', modifiers } = {}) {
  const held = { button: 'left', buttons: 1, clickCount: 1, pointerType, modifiers: maskOf(modifiers) };
  await mouse('mouseMoved', points[0], { pointerType });
  await mouse('mousePressed', points[0], held);
  for (const point of points.slice(1)) await mouse('mouseMoved', point, held);
  return () => mouse('mouseReleased', points.at(-1), { ...held, buttons: 0 });
}

export const stroke = async (points, options) => (await trace(points, options))();

export async function fingerStroke(points) {
  const send = (type, at) =>
    devtools('Input.dispatchTouchEvent', { type, touchPoints: at.map(([x, y]) => ({ x, y })) });
  await devtools('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
  await nextFrame();
  for (const [at, point] of points.entries()) await send(at ? 'touchMove' : 'touchStart', [point]);
  await send('touchEnd', []);
  await devtools('Emulation.setTouchEmulationEnabled', { enabled: false });
}

/** Presses keys in turn. `ArrowUp*3` is three presses. */
export async function keys(...names) {
  for (const name of names) {
    const [chord, times = 1] = name.split('*');
    const held = chord.split(/\+(?=.)/);
    const press = held.pop();
    for (const down of held) await sendKeys({ down });
    for (let count = 0; count < times; count++) await sendKeys({ press });
    for (const up of held) await sendKeys({ up });
  }
}

export const drag = async (from, to, options) => (await hold(from, to, options))();

export const click = (point) => drag(point, point);

export const wheel = (point, deltaY, modifiers) =>
  mouse('mouseWheel', point, { deltaX: 0, deltaY, modifiers: maskOf(modifiers) });

/** Each finger is a pair of points, from and to. */
export async function touch(fingers) {
  const send = (type, touchPoints) => devtools('Input.dispatchTouchEvent', { type, touchPoints });
  const at = (step) => fingers.map(([from, to]) => between(from, to, step)).map(([x, y], id) => ({ x, y, id }));
  await devtools('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
  await nextFrame();
  await send('touchStart', at(0));
  for (let step = 1; step <= STEPS; step++) await send('touchMove', at(step));
  // Resting before lifting keeps the page from being flung.
  await new Promise((resolve) => setTimeout(resolve, 150));
  await send('touchEnd', []);
  await devtools('Emulation.setTouchEmulationEnabled', { enabled: false });
}
