import { messageOf } from '../../../core/base/problem.js';
import { formatDate, formatName } from '../../../core/base/text/dicom-values.js';
import type { Attribute } from './attribute-value.js';

/** Names and dates are written as in the viewport's own corners. A sequence or a binary value has no text. */
function textOf({ vr, value }: Attribute): string {
  const format = (part: unknown): string => {
    if (typeof part !== 'string') return typeof part === 'number' ? String(part) : '';
    if (vr === 'PN') return formatName(part).filter(Boolean).join(', ');
    if (vr === 'TM') return part.replace(/^(\d\d)(\d\d)(\d\d)(\.\d*)?$/, '$1:$2:$3');
    return vr === 'DA' ? formatDate(part) : part;
  };
  return vr === 'SQ' ? '' : [value].flat().map(format).filter(Boolean).join(', ');
}

/** The attributes of the image that is shown, as text. A text is never given for another image than it was read from. */
export class AttributeTexts {
  private image?: unknown;
  private texts = new Map<string, string | undefined>();
  private readonly reading = new Set<Promise<unknown>>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly onRead: () => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  /** Undefined until `read` has given it. */
  get(image: unknown, name: string, read: () => Promise<Attribute | undefined>): string | undefined {
    if (image !== this.image) this.texts = new Map();
    this.image = image;
    const { texts } = this;
    if (texts.has(name)) return texts.get(name);
    texts.set(name, undefined);
    const reading = read()
      .then(
        (attribute) => (attribute ? textOf(attribute) : ''),
        (error: unknown) => this.fail(name, error),
      )
      .then((text) => {
        texts.set(name, text);
        this.reading.delete(reading);
        this.onRead();
      });
    this.reading.add(reading);
    return undefined;
  }

  forget(): void {
    this.image = undefined;
  }

  async settled(): Promise<void> {
    while (this.reading.size > 0) await Promise.all(this.reading);
  }

  private fail(name: string, error: unknown): string {
    if (!this.reported.has(name)) this.onFailure(`{${name}} in a corner's text cannot be read. ${messageOf(error)}`);
    this.reported.add(name);
    return '?';
  }
}
