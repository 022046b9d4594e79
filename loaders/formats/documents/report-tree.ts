import { DicomError } from '../../../core/base/problem.js';
import type { Code } from '../../../core/image/codes.js';
import { readCode } from '../../dicom/codes.js';
import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';
import { dateTimeText } from './display-text.js';
import { valueOf, type ItemValue } from './item-values.js';

const MAX_ITEMS = 20_000;
const MAX_DEPTH = 50;

/** A content item of a structured report (PS3.3 C.17.3). */
export interface ReportItem {
  /** Its position, as references give it: `1.4.2`. */
  path: string;
  type?: string;
  relationship?: string;
  name?: Code;
  /** Undefined for a reference, and for a type that we cannot show. */
  value?: ItemValue;
  /** The path of the item that it stands for. */
  target?: string;
  /** Its children are to be read as running text. */
  continuous: boolean;
  observed: string;
  children: ReportItem[];
}

export interface ReportTree {
  root: ReportItem;
  /** By path. */
  items: Map<string, ReportItem>;
}

export function readReportTree(top: DataSet): ReportTree {
  const items = new Map<string, ReportItem>();
  const read = (data: DataSet, path: string, depth: number): ReportItem => {
    const content = data.items(Tag.ContentSequence);
    if (items.size + content.length >= MAX_ITEMS || depth > MAX_DEPTH)
      throw new DicomError(
        'too-large',
        `This report is past the limits of ${MAX_ITEMS} items and ${MAX_DEPTH} levels.`,
      );
    const type = data.code(Tag.ValueType) ?? (depth === 0 ? 'CONTAINER' : undefined);
    const item: ReportItem = {
      path,
      type,
      relationship: data.code(Tag.RelationshipType),
      name: readCode(data.item(Tag.ConceptNameCodeSequence)),
      value: valueOf(type, data),
      target: data.numbers(Tag.ReferencedContentItemIdentifier, 'UL').join('.') || undefined,
      continuous: data.code(Tag.ContinuityOfContent) === 'CONTINUOUS',
      observed: dateTimeText(data.text(Tag.ObservationDateTime)),
      children: [],
    };
    items.set(path, item);
    item.children = content.map((child, at) => read(child, `${path}.${at + 1}`, depth + 1));
    return item;
  };
  return { root: read(top, '1', 0), items };
}
