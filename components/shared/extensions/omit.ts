import { toWord, toWords } from '../../../core/base/text/typed-values.js';
import type { Extensions } from './page-extensions.js';

/** Whether a button or panel is left out neither by an `omit` attribute nor by an extension. Ids may be in any letter case. */
export const isOffered = (id: string, omit: unknown, { customizations }: Extensions): boolean =>
  ![...toWords(omit), ...customizations.omit.map(toWord)].includes(toWord(id));
