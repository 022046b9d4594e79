import { onDemand } from '../lazy.js';
import { language } from './translate.js';

let observer: MutationObserver | undefined;

export async function followLanguage(): Promise<void> {
  if (language.strings || language.registered.length > 0 || /^ar\b/i.test(document.documentElement.lang))
    await (await onDemand(() => import('./apply-language.js'), 'translations')).applyLanguage();
}

/** The elements speak the language of `<html lang>`. */
export function watchLanguage(): void {
  if (observer || !globalThis.MutationObserver) return;
  // If a translation cannot be loaded, English stays.
  const check = (): void => void followLanguage().catch(() => undefined);
  (observer = new MutationObserver(check)).observe(document.documentElement, { attributeFilter: ['lang'] });
  check();
}
