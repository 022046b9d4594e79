import { followLanguage } from '../../core/base/text/language.js';
import { language, type Translation } from '../../core/base/text/translate.js';

/** Adds texts for a language such as `de` or `pt-BR`, by their English. Resolves once they are in use. */
export async function registerTranslation(tag: string, strings: Translation): Promise<void> {
  if (typeof tag !== 'string') throw new TypeError('A translation needs a language first, such as "de".');
  language.registered.push([tag.trim().toLowerCase().replaceAll('_', '-'), { ...strings }]);
  // Another copy of this script may be the one that defined the elements.
  if (globalThis.document) await followLanguage();
}
