import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';

/** One frame's view of a file: its own functional groups, then the shared ones, then the top level (PS3.3 C.7.6.16). */
export class FrameGroups {
  private readonly groups: (DataSet | undefined)[];

  constructor(
    readonly top: DataSet,
    readonly frame: number,
  ) {
    this.groups = [
      top.items(Tag.PerFrameFunctionalGroupsSequence)[frame],
      top.item(Tag.SharedFunctionalGroupsSequence),
    ];
  }

  /** The most specific data set that has one of `tags`, looking inside the macro `sequence`. The top level if none has. */
  find(sequence: number, ...tags: number[]): DataSet {
    const candidates = [...this.groups, this.top].map((group) => group?.item(sequence));
    return candidates.find((item) => item && tags.some((tag) => item.has(tag))) ?? this.top;
  }

  /** The items of the most specific macro `sequence` that has any. */
  items(sequence: number): DataSet[] {
    return [...this.groups, this.top].find((group) => group?.item(sequence))?.items(sequence) ?? [];
  }

  numbers(sequence: number, tag: number): number[] {
    return this.find(sequence, tag).numbers(tag);
  }
}
