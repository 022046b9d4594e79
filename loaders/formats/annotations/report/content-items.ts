import type { Code } from '../../../../core/image/codes.js';
import type { OpenImage } from '../../../../core/series/frame-of-reference.js';
import type { Attributes } from '../../../dicom/dcmjs.js';
import { codeSequence, frameReference, longText } from '../../../dicom/new-instance.js';

export type Relationship = 'CONTAINS' | 'HAS OBS CONTEXT' | 'HAS CONCEPT MOD' | 'INFERRED FROM' | 'SELECTED FROM';

/** A content item (PS3.3 C.17.3). */
export function item(
  relationship: Relationship,
  type: string,
  name: Code | undefined,
  value: Attributes,
  children: Attributes[] = [],
): Attributes {
  return {
    RelationshipType: relationship,
    ValueType: type,
    ConceptNameCodeSequence: name && codeSequence(name),
    ...value,
    ContentSequence: children.length ? children : undefined,
  };
}

export function container(name: Code, children: Attributes[], template?: string): Attributes {
  const value = {
    ContinuityOfContent: 'SEPARATE',
    ContentTemplateSequence: template ? [{ MappingResource: 'DCMR', TemplateIdentifier: template }] : undefined,
  };
  return item('CONTAINS', 'CONTAINER', name, value, children);
}

export const codeItem = (relationship: Relationship, name: Code, code: Code): Attributes =>
  item(relationship, 'CODE', name, { ConceptCodeSequence: codeSequence(code) });

export const textItem = (relationship: Relationship, name: Code, text: string): Attributes =>
  item(relationship, 'TEXT', name, { TextValue: longText(text) });

export const uidItem = (relationship: Relationship, name: Code, uid: string): Attributes =>
  item(relationship, 'UIDREF', name, { UID: uid });

export const imageItem = (relationship: Relationship, name: Code | undefined, image: OpenImage): Attributes =>
  item(relationship, 'IMAGE', name, { ReferencedSOPSequence: [frameReference(image)] });

/** A value that is not known leaves the item without one, as PS3.3 C.18.1 allows. */
export function numberItem(name: Code, value: number | undefined, unit: Code, children?: Attributes[]): Attributes {
  const measured = { NumericValue: value, FloatingPointValue: value, MeasurementUnitsCodeSequence: codeSequence(unit) };
  return item('CONTAINS', 'NUM', name, { MeasuredValueSequence: Number.isFinite(value) ? [measured] : [] }, children);
}
