import { LAYER_TAGS } from '../../loaders/servers/share/link-format.js';
import type { SourcedElement } from '../orthanc-gateway/source-origin.js';
import { namedViewports, type NamedViewport } from '../shared/viewport/named-viewports.js';

/** A path to an element: its id, or else its index among elements with its tag, for each shadow root that it is in. */
export function placeOf(element: Element): string {
  const root = element.getRootNode() as Document | ShadowRoot;
  const own = element.id
    ? `#${element.id}`
    : `${element.localName}:${[...root.querySelectorAll(element.localName)].indexOf(element)}`;
  return 'host' in root ? `${placeOf(root.host)}>${own}` : own;
}

/** The image and segmentation layers of a viewport, in the order of the page. */
export function layersOf(viewport: NamedViewport): SourcedElement[] {
  const all = (viewport.element.getRootNode() as Document).querySelectorAll<SourcedElement>(LAYER_TAGS.join());
  return [...all].filter((layer) => namedViewports(layer)[0] === viewport);
}
