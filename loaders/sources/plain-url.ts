import type { Engine } from '../../core/engine/engine.js';
import { schemeOf } from '../bytes/urls.js';

/** Whether the built-in loader fetches a URL over HTTP. A page's own loader knows nothing of ranges or retries. */
export const isPlainUrl = (url: string, engine: Engine): boolean =>
  /^https?:/.test(url) && !engine.loaders.get(schemeOf(url)!)?.length;
