import { onDemand } from '../../core/base/lazy.js';
import type { ExtensionOf } from '../../core/study/extension.js';
import { pageViews } from '../../core/viewport/page-views.js';
import { addBuiltInFeatures } from './built-in-features.js';

/** Adds an extension to the whole page. Resolves to false if it has failed. */
export function registerOnPage<Target, Config>(
  extension: ExtensionOf<Target, Config>,
  config?: Config,
): Promise<boolean> {
  addBuiltInFeatures();
  const code = onDemand(() => import('../../core/study/page-extensions.js'), 'extensions');
  const done = code.then(async ({ pageExtensions }) => !(await pageExtensions<Target>().register(extension, config)));
  pageViews().registering = Promise.allSettled([pageViews().registering, done]);
  return done;
}
