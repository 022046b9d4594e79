// Reads our JSON formats member by member. A reader checks a value, and names its path if it is wrong.

import type { Vec3 } from '../../core/geometry/vector.js';
import type { Code } from '../../core/image/codes.js';
import { isCoordinate } from './annotations/limits.js';

export type Reader<T> = (value: unknown, path: string) => T;

/** Its message completes a sentence, which each format begins in its own way. */
export class FieldError extends Error {}

export const checked =
  <T>(holds: (value: unknown) => boolean, expectation: string): Reader<T> =>
  (value, path) => {
    if (!holds(value)) throw new FieldError(`${path} must be ${expectation}`);
    return value as T;
  };

export const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isVector = (value: unknown): value is Vec3 =>
  Array.isArray(value) && value.length === 3 && [0, 1, 2].every((axis) => isCoordinate(value[axis]));

export const object = checked<Record<string, unknown>>(isObject, 'an object');
export const list = checked<unknown[]>(Array.isArray, 'a list');
export const text = checked<string>((value) => typeof value === 'string', 'text');
export const name = checked<string>((value) => typeof value === 'string' && value !== '', 'text that is not empty');
export const flag = checked<boolean>((value) => typeof value === 'boolean', 'true or false');
export const number = checked<number>(Number.isFinite, 'a number');
export const factor = checked<number>((value) => isCoordinate(value) && value > 0, 'a number above 0');
export const index = checked<number>(
  (value) => Number.isInteger(value) && (value as number) >= 0,
  'a whole number from 0',
);
export const color = checked<string>(
  (value) => typeof value === 'string' && /^#[\da-f]{6}$/i.test(value),
  'like #ff8800',
);
export const vector: Reader<Vec3> = (value, path) => [...checked<Vec3>(isVector, 'three numbers')(value, path)];

export const listOf =
  <T>(read: Reader<T>): Reader<T[]> =>
  (value, path) =>
    Array.from(list(value, path), (item, at) => read(item, `${path}[${at}]`));

interface Fields {
  required<T>(this: void, key: string, read: Reader<T>): T;
  optional<T>(this: void, key: string, read: Reader<T>): T | undefined;
}

export function fieldsOf(value: unknown, path: string): Fields {
  const fields = object(value, path);
  return {
    required: (key, read) => read(fields[key], `${path}.${key}`),
    optional: (key, read) => (fields[key] == null ? undefined : read(fields[key], `${path}.${key}`)),
  };
}

export const code: Reader<Code> = (value, path) => {
  const { required } = fieldsOf(value, path);
  return { value: required('value', name), scheme: required('scheme', text), meaning: required('meaning', text) };
};
