import type { NamedViewport } from '../shared/viewport/named-viewports.js';
import { viewports } from '../shared/viewport/viewport-context.js';

export const SERIES_TYPE = 'application/x-dicom-series';

/** Makes each viewport that `accepts` a drop target until the drag ends, so that viewports need no code for it. */
export function startDrag(
  { dataTransfer, target }: DragEvent,
  uid: string,
  accepts: (viewport: NamedViewport) => boolean,
  drop: (viewport: NamedViewport) => void,
): void {
  const ended = new AbortController();
  const { signal } = ended;
  dataTransfer?.setData(SERIES_TYPE, uid);
  if (dataTransfer) dataTransfer.effectAllowed = 'copy';
  target!.addEventListener('dragend', () => ended.abort(), { signal });
  for (const viewport of ([...viewports] as NamedViewport[]).filter(accepts)) {
    const { element } = viewport;
    let outline: Animation | undefined;
    const leave = (): void => (outline = void outline?.cancel());
    const over = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes(SERIES_TYPE)) return;
      event.preventDefault();
      // An animation leaves the page's own styles alone.
      const look = { outline: '2px solid var(--_accent)', outlineOffset: '0px' };
      outline ??= element.animate([look, look], { fill: 'forwards' });
    };
    const onDrop = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes(SERIES_TYPE)) return;
      event.preventDefault();
      event.stopPropagation();
      ended.abort();
      drop(viewport);
    };
    for (const type of ['dragenter', 'dragover'] as const) element.addEventListener(type, over, { signal });
    element.addEventListener('dragleave', leave, { signal });
    element.addEventListener('drop', onDrop, { signal });
    signal.addEventListener('abort', leave);
  }
}
