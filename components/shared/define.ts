import type { ReactiveElement } from 'lit';
import { watchLanguage } from '../../core/base/text/language.js';

/** As in HTML, any text switches a flag on. The exception is "false", which Vue and Svelte write to switch it off. */
const flag = (text: string | null): boolean => text !== null && text.trim().toLowerCase() !== 'false';

/** Does nothing on a server, or if the tag is taken, as when the script is included twice. */
export function define(tag: string, element: CustomElementConstructor): void {
  if (!globalThis.customElements || customElements.get(tag)) return;
  for (const options of (element as Partial<typeof ReactiveElement>).elementProperties?.values() ?? [])
    if (options.type === Boolean) Object.assign(options, { converter: flag });
  customElements.define(tag, element);
  watchLanguage();
}
