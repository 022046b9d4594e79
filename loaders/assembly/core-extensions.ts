import type { ExtensionOf } from '../../core/study/extension.js';
import type { ViewportHandle } from './create-viewport.js';
import { registerOnPage } from './register-extension.js';

/** An extension for the viewports of `createViewport`. On a page that has elements too, `viewport` may be one of those. */
export type EngineExtension<Config = Record<string, unknown>> = ExtensionOf<
  { viewport: ViewportHandle; element: HTMLElement },
  Config
>;

/** Adds an extension's commands, keys, tools and painters to every viewport of the page. Resolves to false if it has failed. */
export function registerExtension<Config>(extension: EngineExtension<Config>, config?: Config): Promise<boolean> {
  return registerOnPage(extension, config);
}
