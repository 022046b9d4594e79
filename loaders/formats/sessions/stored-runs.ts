// The voxels of a segment as text. For each run: the voxels skipped before it, then its length, as LEB128 in base64.

import type { Mask } from '../../../core/labelmap/segment.js';
import { emptyMask, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { FieldError } from '../json-fields.js';
import type { Budget } from '../masks/limits.js';

export function toBase64(bytes: Uint8Array | number[]): string {
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += 8192) parts.push(String.fromCharCode(...bytes.slice(at, at + 8192)));
  return btoa(parts.join(''));
}

export function fromBase64(text: string, path: string): Uint8Array {
  try {
    return Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  } catch {
    throw new FieldError(`${path} must be base64`);
  }
}

/** A cache. A draft is written after each stroke, and most of its segments are as they were. */
const written = new WeakMap<Mask, string>();

export function writeRuns(mask: Mask): string {
  const known = written.get(mask);
  if (known !== undefined) return known;
  const bytes: number[] = [];
  const add = (number: number): void => {
    let rest = number;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
    bytes.push(rest);
  };
  let end = 0;
  mask.forEachRun(({ first, last, j, k }) => {
    const start = (k * mask.rows + j) * mask.columns + first;
    add(start - end);
    add(last - first + 1);
    end = start + last - first + 1;
  });
  const text = toBase64(bytes);
  written.set(mask, text);
  return text;
}

export function readRuns(text: string, path: string, grid: VoxelGrid, budget: Budget): Mask {
  const bytes = fromBase64(text, path);
  const mask = emptyMask(grid);
  let at = 0;
  const next = (): number => {
    let number = 0;
    for (let weight = 1; ; weight *= 128) {
      number += (bytes[at] % 128) * weight;
      if (!(bytes[at++] >= 128)) return number;
    }
  };
  for (let end = 0, lastSlice = -1; at < bytes.length;) {
    const start = end + next();
    const length = next();
    const first = start % grid.columns;
    const row = Math.floor(start / grid.columns);
    const k = Math.floor(row / grid.rows);
    if (!(length > 0 && first + length <= grid.columns && k < mask.planes))
      throw new FieldError(`${path} has voxels outside its grid`);
    if (k !== lastSlice) budget.spendOnPlane(grid.rows);
    budget.spendOnRun(true);
    mask.setRun(first, first + length - 1, row % grid.rows, k, true);
    end = start + length;
    lastSlice = k;
  }
  return mask;
}
