import type { PropertyDeclaration } from '@lit/reactive-element';
import { getLogger } from '../../core/base/logging/logger.js';

/** Marks our classes in a way that another copy of this script can see. */
const OURS = Symbol.for('dicom-elements.element');

/** As in HTML, any text switches a flag on. The exception is "false", which Vue and Svelte write to switch it off. */
const flag = (text: string | null): boolean => text !== null && text.trim().toLowerCase() !== 'false';

/** The base classes call this, so that it also holds for a class that the page defines under a tag of its own. */
export function setFlagConverters(properties: Iterable<PropertyDeclaration>): void {
  for (const options of properties) if (options.type === Boolean) Object.assign(options, { converter: flag });
}

/** Does nothing on a server, or if the tag is taken. It warns unless a copy of this script, or a subclass, has the tag. */
export function define(tag: string, element: CustomElementConstructor): void {
  // On a server, Lit provides a stand-in for `customElements`.
  if (!globalThis.document || !globalThis.customElements) return;
  Object.assign(element, { [OURS]: true });
  const existing = customElements.get(tag);
  if (!existing) {
    customElements.define(tag, element);
  } else if (!(OURS in existing)) {
    const advice = 'To use ours under another name, import its class from dicom-elements/classes.';
    getLogger('components').warn(`Another library has already defined <${tag}>. ${advice}`);
  }
}
