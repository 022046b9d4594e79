import { executeServerCommand } from '@web/test-runner-commands';
import 'dicom-elements';
import { devtools, nextFrame } from './browser.js';

export { devtools, nextFrame };

const mounted = [];

afterEach(() => {
  for (const element of mounted.splice(0)) element.remove();
});

/** Adds markup to the page for one test, and returns its first element. */
export function mountHtml(markup) {
  const holder = document.createElement('div');
  document.body.style.margin = '0';
  document.body.append(holder);
  holder.innerHTML = markup;
  mounted.push(holder);
  return holder.firstElementChild;
}

/** A viewport in the page, whose `events` lists the detail of each event by its short name. */
export function mount({ width = 256, height = width, tag = 'dicom-viewport', ...properties } = {}) {
  const element = document.createElement(tag);
  element.style.cssText = `width:${width}px;height:${height}px`;
  Object.assign(recordEvents(element), { interpolation: 'nearest' }, properties);
  mountHtml('<div></div>').append(element);
  return element;
}

export function recordEvents(element) {
  element.events = {};
  for (const name of [
    'progress',
    'load',
    'render',
    'view-change',
    'annotation-change',
    'segmentation-change',
    'warning',
    'error',
  ]) {
    element.events[name] = [];
    element.addEventListener(`dicom-${name}`, ({ detail }) => element.events[name].push(detail));
  }
  return element;
}

export async function show(source, properties) {
  const element = mount({
    ...(typeof source === 'string' ? { src: source } : { sources: [source].flat() }),
    ...properties,
  });
  await element.settled();
  return element;
}

/** The error that `settled()` rejects with. */
export async function failureOf(element) {
  const error = await element.settled().then(
    () => undefined,
    (reason) => reason,
  );
  if (!error) throw new Error('It settled without an error');
  await element.updateComplete;
  return error;
}

export const part = (element, name) => element.shadowRoot.querySelector(`[part~=${name}]`);

export const textOf = (element, name) => part(element, name)?.innerText.replace(/\s+/g, ' ').trim();

export function canvasPixels(element) {
  const canvas = element.shadowRoot.querySelector('canvas');
  return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
}

export async function decodePicture(blob) {
  const bitmap = await createImageBitmap(blob);
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height);
}

/** What is really on the screen where an element is. */
export async function screenshot(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  const png = await executeServerCommand('screenshot', { x: x + scrollX, y: y + scrollY, width, height });
  return decodePicture(new Blob([Uint8Array.from(atob(png), (character) => character.charCodeAt(0))]));
}

export function colorAt({ data, width }, x, y) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...data.subarray(at, at + 3)];
}

/** The colours at the centres of the cells of a grid over the canvas, row by row. */
export function colorGrid(element, columns, rows) {
  const picture = canvasPixels(element);
  return Array.from({ length: columns * rows }, (_, i) =>
    colorAt(
      picture,
      (((i % columns) + 0.5) * picture.width) / columns,
      ((Math.floor(i / columns) + 0.5) * picture.height) / rows,
    ),
  );
}

export const greyGrid = (element, columns, rows) => colorGrid(element, columns, rows).map(([red]) => red);

export async function until(condition) {
  for (const start = performance.now(); !condition(); await nextFrame()) {
    if (performance.now() - start > 20_000) throw new Error(`Never came true: ${condition}`);
  }
}

export const command = (element, name, options) =>
  element.dispatchEvent(new CustomEvent('dicom-command', { detail: { command: name, options } }));

export const showVolume = (source, properties) => show(source, { tag: 'volume-viewport', ...properties });

/** The colour that is painted at a point of the patient. */
export const colorAtWorld = (element, point) => colorAt(canvasPixels(element), ...element.worldToCanvas(point));

export const greyAtWorld = (element, point) => colorAtWorld(element, point)[0];

/** A point of the plane that is shown. */
export const middleOf = (element) => element.canvasToWorld([element.clientWidth / 2, element.clientHeight / 2]);
