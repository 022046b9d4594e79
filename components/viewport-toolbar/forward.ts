import { viewports } from '../shared/viewport/viewport-context.js';

type CommandEvent = GlobalEventHandlersEventMap['dicom-command'];

const forwarded = new WeakSet<Event>();

/** Whether a viewport has already had a command that is bubbling up. */
export function isTaken(event: CommandEvent): boolean {
  const path = event.composedPath();
  return forwarded.has(event) || [...viewports].some(({ element }) => path.includes(element));
}

/** Hands a command to an element that it did not pass, without the page hearing it twice. */
export function forward(event: CommandEvent, element: Element): void {
  forwarded.add(event);
  element.dispatchEvent(new CustomEvent('dicom-command', { detail: event.detail }));
}
