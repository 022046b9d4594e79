import { onDemand } from '../../core/base/lazy.js';
import type { Problem } from '../../core/base/problem.js';
import { readBytes } from '../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { addedLayers } from '../orthanc-gateway/show-study.js';
import type { SourcedElement } from '../orthanc-gateway/source-origin.js';
import type { NamedViewport } from '../shared/viewport/named-viewports.js';
import type { ListedSeries } from './listing.js';

const isMask = ({ modality }: ListedSeries): boolean => modality === 'SEG' || modality === 'RTSTRUCT';

/** Whether a series without a picture of its own can be laid over a viewport's. */
export const canOverlay = (series: ListedSeries): boolean =>
  series.modality === 'SR' || (isMask(series) && Boolean(customElements.get('segmentation-layer')));

/** A mask that has been shown is no fault once the reader goes on to an unrelated series. */
function leavingWithItsImages(layer: SourcedElement): SourcedElement {
  const leave = ({ detail }: GlobalEventHandlersEventMap['dicom-error']): void => {
    if (detail.code === 'other-frame-of-reference') layer.remove();
  };
  layer.addEventListener('dicom-load', () => layer.addEventListener('dicom-error', leave), { once: true });
  return layer;
}

/** Adds a report's annotations as one step of the history, or a mask as a layer. */
export async function overlay(
  { element, view }: NamedViewport,
  series: ListedSeries,
  options: SourceOptions,
): Promise<Problem[]> {
  const { study, uid } = series;
  if (isMask(series)) {
    const layers = [...element.querySelectorAll<SourcedElement>('segmentation-layer')];
    const layer: SourcedElement =
      layers.find((each) => each.series === uid) ?? document.createElement('segmentation-layer');
    Object.assign(layer, { study, series: uid, hidden: false });
    if (!layer.isConnected) addedLayers.add(element.appendChild(leavingWithItsImages(layer)));
    return [];
  }
  const [{ AnnotationImport }] = await Promise.all([
    onDemand(() => import('../../loaders/assembly/editing/annotation-import.js'), 'annotations'),
    view.layers.load('annotations'),
  ]);
  const file = await readBytes(`gateway:${study}/${uid}`, options, new AbortController().signal);
  await view.until(({ reading }) => !reading);
  return (await new AnnotationImport(() => view).read([file], true, true))();
}
