import { DicomError } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { targetOfImage, targetOfShape } from '../../core/editing/calibration-keys.js';
import { ensureScope } from '../../core/editing/scope-membership.js';
import type { Scope } from '../../core/editing/scope.js';
import { LAYER_SETTINGS } from '../../core/viewport/layer-settings.js';
import { pick } from '../../core/viewport/settings.js';
import { imagesOfScope } from '../../core/viewport/shown-series.js';
import type { View } from '../../core/viewport/view.js';
import { toStored } from '../../loaders/formats/annotations/json.js';
import { OpenImages } from '../../loaders/formats/annotations/open-images.js';
import type { SharedLayer, SharedView, SharedViewer } from '../../loaders/servers/share/link-format.js';
import { gatewayOf, gatewayUsers } from '../orthanc-gateway/gateway-link.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { hasOwnSource, originOf, type SourcedElement } from '../orthanc-gateway/source-origin.js';
import { surroundingsOf } from '../shared/extensions/page-extensions.js';
import type { ImageElement } from '../shared/viewport/image-element.js';
import type { NamedViewport } from '../shared/viewport/named-viewports.js';
import { layersOf, placeOf } from './places.js';

/** The one study on a server that a link is for. */
export interface ServerStudy {
  gateway: OrthancGateway;
  study: string;
}

/** The study and series of an element's source, as far as it is on its gateway. */
function sourceOf(element: SourcedElement): (ServerStudy & { series?: string }) | undefined {
  const origin = originOf(element);
  const [, inUrl, seriesInUrl] =
    /\/studies\/([\da-f.]+)(?:\/series\/([\da-f.]+))?(?:$|[/?])/.exec(element.src ?? '') ?? [];
  const study = hasOwnSource(element) ? ((element as ImageElement).metadata?.studyUid ?? inUrl) : element.study?.trim();
  const gateway = gatewayOf(element);
  if (!gateway || !origin || !study) return undefined;
  const series = origin === 'uids' ? (seriesInUrl ?? element.series?.trim()) || undefined : undefined;
  return { gateway, study, series };
}

export const serverStudyOf = (viewports: NamedViewport[]): ServerStudy | undefined =>
  viewports.map(({ element }) => sourceOf(element)).find(Boolean);

/** What a scope has on the studies shown. It may also hold what was drawn on other patients before. */
export function annotationsOf(views: View[]): { count: number; stored: object } {
  const open = new OpenImages(imagesOfScope(views));
  const { shapes, calibrations, calibrationKeys } = ensureScope(views[0]);
  const own = shapes.filter((shape) =>
    shape.image?.studyUid ? open.byStudy.has(shape.image.studyUid) : open.owns(shape),
  );
  const targets = [...open.all.map(targetOfImage), ...own.map(targetOfShape)];
  const keys = new Set(targets.map((target) => calibrationKeys.keyOf(target)));
  const factors = Object.entries(calibrations).filter(([key]) => keys.has(key));
  const stored = toStored(own, calibrationKeys.toFile(Object.fromEntries(factors), own));
  return { count: own.length + factors.length, stored };
}

/** What some viewports show, in the form that a link holds. */
export class Capture {
  readonly serverStudy?: ServerStudy;
  readonly views: SharedView[];
  readonly viewer?: SharedViewer;
  /** A sentence for each kind of thing that is on screen and not in the link. */
  readonly omissions = new Set<string>();

  constructor(viewports: NamedViewport[], withAnnotations: boolean) {
    this.serverStudy = serverStudyOf(viewports);
    const shared = viewports.filter(({ element, view }) => view.plane && this.fits(element));
    if (shared.length === 0) throw new DicomError('cannot-share', t('There is no picture to share yet.'));
    this.viewer = surroundingsOf(shared[0].element).shared;
    if (shared.some(({ view }) => ensureScope(view).masks?.isModified()))
      this.omissions.add(t('Changes to segments are not in the link. Save them on the server first.'));
    const scopes = new Set<Scope>();
    this.views = shared.map((viewport) => {
      const { element, view } = viewport;
      const scope = ensureScope(view);
      const peers = shared.map((each) => each.view).filter((each) => ensureScope(each) === scope);
      const annotations = withAnnotations && !scopes.has(scope) ? annotationsOf(peers) : undefined;
      scopes.add(scope);
      return {
        tag: element.localName,
        at: placeOf(element),
        series: sourceOf(element)?.series,
        // The link names the series, so that the page can warn if it shows another one when the link is opened.
        state: { ...view.state, series: view.load?.seriesUid },
        layers: layersOf(viewport).flatMap((layer) => (this.fits(layer) ? this.layerOf(layer) : [])),
        annotations: annotations?.count ? annotations.stored : undefined,
      };
    });
  }

  private fits(element: SourcedElement): boolean {
    const source = sourceOf(element);
    if (
      element.sources?.some(
        (input) => input instanceof Blob || input instanceof ArrayBuffer || ArrayBuffer.isView(input),
      )
    )
      this.omissions.add(t('Files from this computer are not in the link. Whoever opens it needs the same files.'));
    if (!source || (source.study === this.serverStudy?.study && source.gateway === this.serverStudy.gateway))
      return true;
    this.omissions.add(t('A link opens one study, so what is shown of another is left out.'));
    return false;
  }

  private layerOf(layer: SourcedElement): SharedLayer {
    const view = gatewayUsers().get(layer as ImageElement);
    return {
      tag: layer.localName as SharedLayer['tag'],
      series: sourceOf(layer)?.series,
      hidden: Boolean(layer.hidden) || undefined,
      settings: view && { ...pick(view.settings.current, LAYER_SETTINGS) },
    };
  }
}
