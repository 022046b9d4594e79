import { getLogger } from '../../core/base/logging/logger.js';
import { invalidAttribute, type Problem } from '../../core/base/problem.js';
import { toWord } from '../../core/base/text/typed-values.js';
import { emit } from './events.js';

/** The attributes that several elements take over from HTML. */
const KEYWORDS: Record<string, string[] | undefined> = {
  loading: ['eager', 'lazy'],
  preload: ['auto', 'nearby', 'none'],
  crossorigin: ['anonymous', 'use-credentials'],
};

/** Tells the page of a mistake in it. */
export function warn(element: Element, { code, message, source }: Problem): void {
  getLogger(`components.${element.localName}`).warn(message);
  // Later, so that a listener added just after the element was made still hears it.
  queueMicrotask(() => emit(element, 'warning', { code, message, source }));
}

export function warnInvalid(element: Element, attribute: string, value: unknown, expected: string): void {
  warn(element, invalidAttribute(attribute, value, expected));
}

export function checkKeyword(
  element: Element,
  attribute: string,
  value: unknown,
  words: string[] | undefined = KEYWORDS[attribute],
): void {
  if (words && !['', ...words].includes(toWord(value)))
    warnInvalid(element, attribute, value, `one of ${words.join(', ')}`);
}
