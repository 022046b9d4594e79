// Joins the extension registry (core/study) to the elements: the page's own registry, and the context through which an
// element finds that of the `<study-viewer>` around it.

import { ContextEvent, createContext } from '@lit/context';
import type { CommandOptions, Override } from '../../../core/engine/commands.js';
import { getEngine } from '../../../core/engine/engine.js';
import { extensionProblem, ExtensionRegistry } from '../../../core/study/extension-registry.js';
import type { CommandDefinition } from '../../../core/study/extension.js';
import { registriesOf } from '../../../core/viewport/features.js';
import type { View } from '../../../core/viewport/view.js';
import type { SharedViewer } from '../../../loaders/servers/share/link-format.js';
import { emit } from '../events.js';
import { PAGE_EXTENSIONS, type ExtensionHolder } from './holder.js';
import type { ExtensionTarget } from './register.js';

export type Extensions = ExtensionRegistry<ExtensionTarget>;

/** What applies to the elements in one viewer, or to those in none. */
export interface Surroundings {
  extensions: Extensions;
  /** Without an element, the active viewport. */
  targetOf(element?: HTMLElement): ExtensionTarget;
  /** Whether a command would be found for the active viewport. Undefined outside a viewer. */
  canRun?(command: string): boolean;
  /** What a share link holds of the viewer. */
  readonly shared?: SharedViewer;
  /** Opens a study of its gateway in the viewer. Undefined outside a viewer. */
  showStudy?(study: string, series?: string): void;
}

export const viewerContext = createContext<Surroundings>(Symbol.for('dicom-elements.viewer.1'));

const holder = globalThis as ExtensionHolder;

/** The page's extensions. From the first call on, their commands come ahead of the engine's own. */
export function pageExtensions(): Extensions {
  if (!holder[PAGE_EXTENSIONS]) registriesOf(getEngine()).overrides.add(extendedCommand);
  holder[PAGE_EXTENSIONS] ??= new ExtensionRegistry();
  return holder[PAGE_EXTENSIONS];
}

const OUTSIDE: Surroundings = {
  get extensions() {
    return pageExtensions();
  },
  targetOf: (element) => ({
    viewport: element as ExtensionTarget['viewport'],
    element,
    viewer: undefined,
    displaySet: undefined,
  }),
};

export function surroundingsOf(element: HTMLElement): Surroundings {
  let found = OUTSIDE;
  element.dispatchEvent(new ContextEvent(viewerContext, element, (viewer) => (found = viewer)));
  return found;
}

/** Runs an extension's command. The caller reports an exception. A rejected promise is sent as a warning here. */
export function runDefinition(
  definition: CommandDefinition<ExtensionTarget>,
  target: ExtensionTarget,
  options: CommandOptions,
): void {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const sender = target.element ?? target.viewer;
  const result = definition.run(target, { ...definition.options, ...Object.fromEntries(given) });
  Promise.resolve(result).catch((thrown: unknown) => {
    const problem = extensionProblem('command', definition.name, thrown);
    if (sender) emit(sender, 'warning', problem);
  });
}

const extendedCommand: Override<View> = (name, context, { host: { element } }) => {
  if (!element) return undefined;
  const surroundings = surroundingsOf(element);
  if (context === 'viewer' && !surroundings.canRun) return undefined;
  const definition = surroundings.extensions.command(name, context);
  return definition && ((_, options) => runDefinition(definition, surroundings.targetOf(element), options));
};
