export const POINTER_EVENTS = ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const;

/** The most events that are kept, in case the code never comes. */
const MOST = 500;

/** Keeps the pointer events that come before the code for input does. Returns a function that stops, and gives them. */
export function keepEarlyInput(stage: HTMLElement, onInput: () => void): () => PointerEvent[] {
  const events: PointerEvent[] = [];
  const listening = new AbortController();
  const keep = (event: PointerEvent): void => {
    if (events.length < MOST) events.push(event);
    onInput();
  };
  for (const type of POINTER_EVENTS) stage.addEventListener(type, keep, { signal: listening.signal });
  return () => {
    listening.abort();
    return events;
  };
}
