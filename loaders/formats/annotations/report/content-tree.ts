import type { Code } from '../../../../core/image/codes.js';
import { readCode } from '../../../dicom/codes.js';
import type { DataSet } from '../../../dicom/data-set.js';
import * as Tag from '../../../dicom/tags.js';
import { is, type Concept } from './concepts.js';

/** One node of a report (PS3.3 C.17.3). */
export class ContentItem {
  readonly type?: string;
  readonly relationship?: string;
  readonly name?: Code;
  /** Those it holds by value. */
  readonly children: ContentItem[];

  /** `path` is its position, as by-reference relationships give it: `1.4.2`. */
  constructor(
    readonly data: DataSet,
    readonly parent?: ContentItem,
    readonly path: string = '1',
  ) {
    this.type = data.code(Tag.ValueType);
    this.relationship = data.code(Tag.RelationshipType);
    this.name = readCode(data.item(Tag.ConceptNameCodeSequence));
    this.children = data.items(Tag.ContentSequence).map((item, at) => new ContentItem(item, this, `${path}.${at + 1}`));
  }

  /** Its children, with each reference replaced by what it points at. */
  get targets(): ContentItem[] {
    return this.children.flatMap((child) => {
      const [, ...steps] = child.data.numbers(Tag.ReferencedContentItemIdentifier, 'UL');
      if (steps.length === 0) return child;
      return steps.reduce<ContentItem | undefined>((item, step) => item?.children[step - 1], this.root) ?? [];
    });
  }

  get code(): Code | undefined {
    return readCode(this.data.item(Tag.ConceptCodeSequence));
  }

  /** The value of a TEXT or UIDREF. */
  get text(): string | undefined {
    return this.data.text(Tag.TextValue, 'UT') ?? this.data.text(Tag.UID);
  }

  get number(): number | undefined {
    const measured = this.data.item(Tag.MeasuredValueSequence);
    return measured?.number(Tag.FloatingPointValue, 'FD') ?? measured?.number(Tag.NumericValue);
  }

  get unit(): Code | undefined {
    return readCode(this.data.item(Tag.MeasuredValueSequence)?.item(Tag.MeasurementUnitsCodeSequence));
  }

  all(concept: Concept): ContentItem[] {
    return this.children.filter((child) => is(child.name, concept));
  }

  find(concept: Concept): ContentItem | undefined {
    return this.children.find((child) => is(child.name, concept));
  }

  /** Everything below it in document order, without looking into what `enter` refuses. */
  descendants(enter: (item: ContentItem) => boolean = () => true): ContentItem[] {
    return this.children.flatMap((child) => (enter(child) ? [child, ...child.descendants(enter)] : [child]));
  }

  private get root(): ContentItem {
    return this.parent?.root ?? this;
  }
}
