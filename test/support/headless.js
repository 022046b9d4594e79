// Views without a page, for unit tests. They load, follow each other and run commands, but have no canvas to paint.
import { Engine } from '../../core/engine/engine.js';
import { View } from '../../core/viewport/view.js';
import { addBuiltInFeatures } from '../../loaders/assembly/built-in-features.js';
import { feature as preload } from '../../loaders/assembly/preload.js';

// Node has no animation frames.
globalThis.requestAnimationFrame ??= (callback) => setTimeout(() => callback(performance.now()), 1);
globalThis.cancelAnimationFrame ??= clearTimeout;

const EVENTS = ['progress', 'load', 'view-change', 'warning', 'error', 'settings-change', 'scene-change', 'update'];

/** A view of 256 by 256 pixels, closed after the test. Its `heard` lists the details of each kind of event. */
export function headlessView(t, { engine = new Engine(), kind = 'stack', host, sync = '', ...settings } = {}) {
  addBuiltInFeatures();
  const size = () => ({ width: 256, height: 256 });
  const view = new View({ canvas: () => undefined, size, engine: () => engine, ...host }, kind === 'volume');
  view.heard = Object.fromEntries(EVENTS.map((type) => [type, []]));
  for (const type of EVENTS) view.events.on(type, (detail) => view.heard[type].push(detail));
  view.change('page', settings, true);
  view.link(sync);
  t.after(() => view.open());
  return view;
}

/** Starts loading files or URLs in a view, as a new `src` does. */
export async function start(view, sources) {
  const factory = await view.registries.scenes.load(view.volumetric ? 'volume' : 'stack');
  view.settings.forgetReader();
  view.detach();
  const access = { engine: view.engine, credentials: 'same-origin' };
  const begin = () => view.open(factory.create(view, [sources].flat(), access));
  if (view.presentation.preload !== 'nearby') return begin();
  preload.layers.preload(view, { source: {}, access, begin, signal: new AbortController().signal });
}

/** A view that has loaded these files. */
export async function openView(t, sources, options) {
  const view = headlessView(t, options);
  await start(view, sources);
  await view.loaded();
  return view;
}

/** Resolves once `condition` holds. */
export async function until(condition) {
  for (const begun = Date.now(); !condition(); await new Promise((resolve) => setTimeout(resolve, 1))) {
    if (Date.now() - begun > 20_000) throw new Error(`Never came true: ${condition}`);
  }
}
