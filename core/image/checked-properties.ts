import { DicomError } from '../base/problem.js';
import { cross, dot, type Vec3 } from '../geometry/vector.js';
import type { FileWindow, ImageProperties } from './image-metadata.js';

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === 'string';
const isNumber: Check = Number.isFinite;
const isPositive: Check = (value) => isNumber(value) && (value as number) > 0;

const listOf =
  (check: Check, length?: number): Check =>
  (value) =>
    Array.isArray(value) && value.length === (length ?? value.length) && value.every(check);

/** Six numbers that span a plane. Writers that have no orientation often give zeros. */
export function isOrientation(value: unknown): value is NonNullable<ImageProperties['orientation']> {
  if (!listOf(isNumber, 6)(value)) return false;
  const normal = cross((value as number[]).slice(0, 3) as Vec3, (value as number[]).slice(3) as Vec3);
  return dot(normal, normal) > 0.25;
}

const CHECKS: Record<keyof ImageProperties, Check> = {
  modality: isText,
  pixelSpacing: listOf(isPositive, 2),
  pixelAspectRatio: listOf(isPositive, 2),
  position: listOf(isNumber, 3),
  orientation: isOrientation,
  sliceThickness: isPositive,
  slope: (value) => isNumber(value) && value !== 0,
  intercept: isNumber,
  unit: isText,
  windows: listOf((window) => isNumber((window as FileWindow)?.center) && isPositive((window as FileWindow).width)),
  inverted: (value) => typeof value === 'boolean',
  frameTime: isPositive,
  patientName: isText,
  patientId: isText,
  studyUid: isText,
  studyDate: isText,
  studyDescription: isText,
  seriesUid: isText,
  seriesNumber: isNumber,
  seriesDescription: isText,
  frameOfReferenceUid: isText,
  sopClassUid: isText,
  sopInstanceUid: isText,
  instanceNumber: isNumber,
};

/** A copy of the image properties that a value has. Throws on one that would give a wrong picture or number. */
export function checkedProperties(given: ImageProperties): ImageProperties {
  const entries = Object.entries(CHECKS).flatMap(([key, isValid]) => {
    const value = given[key as keyof ImageProperties];
    if (value === undefined || value === null) return [];
    if (isValid(value)) return [[key, structuredClone(value)] as const];
    throw new DicomError(
      'invalid-metadata',
      `A loader or metadata provider gave an invalid "${key}". Correct it there.`,
    );
  });
  return Object.fromEntries(entries);
}
