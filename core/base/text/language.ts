import { onDemand } from '../lazy.js';
import { language, type Translation } from './translate.js';

let observer: MutationObserver | undefined;

async function follow(): Promise<void> {
  if (language.strings || language.registered.length > 0 || /^ar\b/i.test(document.documentElement.lang))
    await (await onDemand(() => import('./apply-language.js'), 'translations')).applyLanguage();
}

/** The elements speak the language of `<html lang>`. */
export function watchLanguage(): void {
  if (observer || !globalThis.MutationObserver) return;
  // If a translation cannot be loaded, English stays.
  const check = (): void => void follow().catch(() => undefined);
  (observer = new MutationObserver(check)).observe(document.documentElement, { attributeFilter: ['lang'] });
  check();
}

/** Adds texts for a language such as `de` or `pt-BR`, by their English. Resolves once they are in use. */
export async function registerTranslation(tag: string, strings: Translation): Promise<void> {
  if (typeof tag !== 'string') throw new TypeError('A translation needs a language first, such as "de".');
  language.registered.push([tag.trim().toLowerCase().replaceAll('_', '-'), { ...strings }]);
  // Another copy of this script may be the one that defined the elements.
  if (globalThis.document) await follow();
}
