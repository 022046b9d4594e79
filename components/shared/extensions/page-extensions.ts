// The extensions of core/study/page-extensions.ts, with the types of the elements.

import { createContext } from '@lit/context';
import type { ExtensionRegistry } from '../../../core/study/extension-registry.js';
import * as untyped from '../../../core/study/page-extensions.js';
import type { SharedViewer } from '../../../loaders/servers/share/link-format.js';
import type { ExtensionTarget } from './register.js';

export type Extensions = ExtensionRegistry<ExtensionTarget>;

/** What applies to the elements in one viewer, or to those in none. */
export interface Surroundings extends untyped.ViewSurroundings<ExtensionTarget> {
  /** What a share link holds of the viewer. */
  readonly shared?: SharedViewer;
  /** Opens a study of its gateway in the viewer. Undefined outside a viewer. */
  showStudy?(study: string, series?: string): void;
}

export const viewerContext = createContext<Surroundings>(untyped.VIEWER_CONTEXT);

export const pageExtensions = (): Extensions => untyped.pageExtensions();

export const surroundingsOf = (element: HTMLElement): Surroundings => untyped.surroundingsOf(element);
