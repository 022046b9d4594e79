import type { ReactiveElement } from 'lit';
import { onDemand } from '../../core/base/lazy.js';
import type { Slide } from '../../core/slides/slide.js';
import { fillCorners, templatesFor, type CornerLines } from '../../core/viewport/frame/corner-text.js';
import { pageTexts } from '../../core/viewport/page-children.js';
import { AttributeTexts } from '../../loaders/dicom/attributes/attribute-texts.js';
import type { Attribute } from '../../loaders/dicom/attributes/attribute-value.js';
import type { DataSet } from '../../loaders/dicom/data-set.js';
import { warn } from '../shared/warnings.js';

async function attributeOf({ header }: Slide, name: string): Promise<Attribute | undefined> {
  const code = await onDemand(() => import('../../loaders/dicom/attributes/attribute-value.js'), 'attributes');
  return code.readAttribute([header as DataSet], 0, await code.tagNamed(name));
}

/** What the page's `<viewport-text>` elements put in the corners of a slide. */
export class SlideCorners {
  private readonly texts: AttributeTexts;
  private stopListening?: () => void;

  constructor(private readonly host: ReactiveElement) {
    this.texts = new AttributeTexts(
      () => host.requestUpdate(),
      (message) => warn(host, { code: 'invalid-attribute', message, source: '' }),
    );
    host.addController(this);
  }

  hostConnected(): void {
    this.stopListening = pageTexts().events.on('change', () => this.host.requestUpdate());
  }

  hostDisconnected(): void {
    this.stopListening?.();
    this.texts.forget();
  }

  linesFor(slide: Slide): CornerLines {
    return fillCorners(templatesFor(this.host), (name) => this.texts.get(slide, name, () => attributeOf(slide, name)));
  }
}
