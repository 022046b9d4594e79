import { toWord, toWords } from '../../../core/base/text/typed-values.js';
import type { Extensions } from './page-extensions.js';

/** False if an `omit` attribute or an extension leaves a button or panel out. Ids may be in any letter case. */
export const isOffered = (id: string, omit: unknown, { customizations }: Extensions): boolean =>
  ![...toWords(omit), ...customizations.omit.map(toWord)].includes(toWord(id));
