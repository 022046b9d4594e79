import { onDemand } from '../../core/base/lazy.js';
import type { Problem } from '../../core/base/problem.js';
import { readBytes } from '../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { ADDED_LAYER } from '../orthanc-gateway/show-study.js';
import type { SourcedElement } from '../orthanc-gateway/source-origin.js';
import type { NamedViewport } from '../shared/viewport/named-viewports.js';
import type { ListedSeries } from './listing.js';

const isMask = ({ modality }: ListedSeries): boolean => modality === 'SEG' || modality === 'RTSTRUCT';

/** Whether a series without a picture of its own can be shown on a viewport's images. */
export const canShowOnImages = (series: ListedSeries): boolean =>
  series.modality === 'SR' || (isMask(series) && Boolean(customElements.get('segmentation-layer')));

/** Once a mask has been shown, it is removed without a message when the user opens an unrelated series. */
function removedWithItsImages(layer: SourcedElement): SourcedElement {
  const leave = ({ detail }: GlobalEventHandlersEventMap['dicom-error']): void => {
    if (detail.code === 'other-frame-of-reference') layer.remove();
  };
  layer.addEventListener('dicom-load', () => layer.addEventListener('dicom-error', leave), { once: true });
  return layer;
}

/** Adds a report's annotations as one step of the history, or a mask as a layer. */
export async function showOnImages(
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
    if (!layer.isConnected) element.appendChild(removedWithItsImages(layer)).toggleAttribute(ADDED_LAYER, true);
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
