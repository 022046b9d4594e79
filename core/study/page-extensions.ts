// Joins extensions to viewports: the page's own registry, and the way that a viewport finds that of the viewer around it.

import type { Attachment } from '../base/attachments.js';
import { Lazy } from '../base/lazy.js';
import type { Problem } from '../base/problem.js';
import type { DataStore } from '../data/data-store.js';
import type { CommandOptions, Override } from '../engine/commands.js';
import { getEngine } from '../engine/engine.js';
import { registriesOf } from '../viewport/features.js';
import { pageViews } from '../viewport/page-views.js';
import type { View } from '../viewport/view.js';
import { extensionProblem, ExtensionRegistry } from './extension-registry.js';
import type { CommandDefinition, Modules } from './extension.js';

/** The key of the context (the web components' context protocol) by which a viewer answers. */
export const VIEWER_CONTEXT = Symbol.for('dicom-elements.viewer.2');

/** What applies to the viewports in one viewer, or to those in none. */
export interface ViewSurroundings<Target> {
  extensions: ExtensionRegistry<Target>;
  /** Without an element, the active viewport. */
  targetOf(element?: HTMLElement): Target;
  /** Whether a command would be found for the active viewport. Undefined outside a viewer. */
  canRun?(command: string): boolean;
}

const TOOLS_AND_PAINTERS = new Lazy('tools and painters', () => import('./tools/extension-layer.js'));

function extend(view: View): void {
  const { element } = view.host;
  if (element && view.connected) TOOLS_AND_PAINTERS.value?.extendView(view, surroundingsOf(element).extensions);
}

const WATCHED: Attachment<View, void> = {
  name: 'extensions',
  // A viewport that is moved may now be in another viewer.
  create: (view) => void view.events.on('connection-change', () => extend(view)),
};

function watch(view: View): void {
  view.attachments.get(WATCHED);
  extend(view);
}

/** A registry whose tools and painters reach its viewports. `beneath` gives those that it takes precedence over. */
export function newRegistry<Target>(beneath?: () => ExtensionRegistry<Target>[]): ExtensionRegistry<Target> {
  const prepare = ({ tools, painters }: Modules<Target>): unknown =>
    tools.length + painters.length > 0 &&
    Promise.all([TOOLS_AND_PAINTERS.load(), registriesOf(getEngine()).commands.load('undo')]);
  const registry = new ExtensionRegistry(beneath, prepare);
  registry.events.on('register', () => {
    for (const view of pageViews().views) watch(view);
  });
  return registry;
}

const PAGE_EXTENSIONS: Attachment<DataStore, ExtensionRegistry<unknown>> = {
  name: 'extensions',
  create() {
    const registry = newRegistry();
    registriesOf(getEngine()).overrides.add(extendedCommand);
    registry.events.on('register', () => (pageViews().hotkeys = registry.customizations.hotkeys));
    pageViews().events.on('add', watch);
    return registry;
  },
};

/** The page's extensions. From the first call on, their commands come ahead of the engine's own. */
export const pageExtensions = <Target>(): ExtensionRegistry<Target> => getEngine().attachments.get(PAGE_EXTENSIONS);

export function surroundingsOf<Target extends object>(element: HTMLElement): ViewSurroundings<Target> {
  let found: ViewSurroundings<Target> = {
    extensions: pageExtensions(),
    targetOf: (own) => ({ viewport: own, element: own, viewer: undefined, displaySet: undefined }) as Target,
  };
  const callback = (viewer: ViewSurroundings<Target>): unknown => (found = viewer);
  const request = new Event('context-request', { bubbles: true, composed: true });
  element.dispatchEvent(Object.assign(request, { context: VIEWER_CONTEXT, contextTarget: element, callback }));
  return found;
}

/** Runs an extension's command. The caller reports an exception. A rejected promise goes to `warn`. */
export function runDefinition<Target>(
  definition: CommandDefinition<Target>,
  target: Target,
  options: CommandOptions,
  warn: (problem: Problem) => void,
): void {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const result = definition.run(target, { ...definition.options, ...Object.fromEntries(given) });
  Promise.resolve(result).catch((thrown: unknown) => warn(extensionProblem('command', definition.name, thrown)));
}

const extendedCommand: Override<View> = (name, context, view) => {
  const { element, handle } = view.host;
  if (!element) return undefined;
  const surroundings = surroundingsOf(element);
  if (context === 'viewer' && !surroundings.canRun) return undefined;
  const definition = surroundings.extensions.command(name, context);
  if (!definition) return undefined;
  return (_, options) => {
    const target = { ...surroundings.targetOf(element), ...(handle && { viewport: handle }) };
    runDefinition(definition, target, options, (problem) => view.events.emit('warning', problem));
  };
};
