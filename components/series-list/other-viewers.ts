import { DicomError, type Problem } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { gatewayOf } from '../orthanc-gateway/gateway-link.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { canReach } from '../orthanc-gateway/show-study.js';
import type { FileElement } from '../shared/lazy/file-element.js';
import { namedElements } from '../shared/viewport/named-viewports.js';
import type { ListedSeries } from './listing.js';
import type { SeriesList } from './series-list.js';

/** The tag that shows each modality that a viewport cannot. */
const TAGS = new Map([
  ['SM', 'slide-viewport'],
  ['SR', 'dicom-report'],
  ['KO', 'dicom-report'],
  ['DOC', 'dicom-report'],
]);

export const asTiles = (): Problem => ({
  code: 'partial-slide',
  message: t('This viewport shows a slide as separate tiles, not as one picture.'),
  source: '',
});

/** Opens a slide or a report in the element for it that `for` names. Returns whether there is one. */
export function openElsewhere(list: SeriesList, series: ListedSeries, gateway: OrthancGateway): boolean {
  const named = namedElements(list);
  const viewer = named?.find((each) => each && each.localName === TAGS.get(series.modality)) as FileElement | undefined;
  if (!viewer) return false;
  if (!canReach(viewer, gateway))
    throw new DicomError('no-gateway', t('The viewport uses another server, so it cannot show this series.'));
  if (gatewayOf(viewer) !== gateway) viewer.gateway = gateway.id;
  Object.assign(viewer, { sources: undefined, src: '', study: series.study, series: series.uid });
  return true;
}
