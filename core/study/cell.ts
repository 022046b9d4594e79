import { Emitter } from '../base/emitter.js';
import { isImageSet, type ListedSet } from './display-set.js';
import type { CellDefinition, CellKind } from './layout.js';

type Source = ListedSet['source'];

/** A `preview` shows images straight from the viewer's source, before its display sets have been listed. */
export type CellContent = { type: 'empty' } | { type: 'preview'; source: Source } | { type: 'set'; set: ListedSet };

/** A display set that is fused over a cell's own. */
export type Fusion = Pick<ListedSet, 'id' | 'source'>;

/** One place in a layout, and what it shows. */
export class Cell {
  readonly events = new Emitter<{ content: CellContent; fusion: void }>();
  readonly id: string;
  readonly kind: CellKind;
  readonly group?: string;
  content: CellContent = { type: 'empty' };
  fused?: Fusion;
  /** The id of its display set. A share link gives it before the set is listed. */
  wanted?: string;

  constructor({ id, kind, group }: CellDefinition) {
    this.id = id;
    this.kind = kind;
    this.group = group;
  }

  get set(): ListedSet | undefined {
    return this.content.type === 'set' ? this.content.set : undefined;
  }

  get isVolume(): boolean {
    return this.kind !== 'stack';
  }

  get hasImages(): boolean {
    return this.content.type === 'preview' || isImageSet(this.set);
  }

  /** A stack's cell also takes reports, slides and the like. */
  accepts(set: ListedSet): boolean {
    return !this.isVolume || isImageSet(set);
  }

  clear(): void {
    this.wanted = undefined;
    this.fuse(undefined);
    this.change({ type: 'empty' });
  }

  preview(source: Source): void {
    this.change({ type: 'preview', source });
  }

  /** A fusion stays only if the display set does. */
  show(set: ListedSet): void {
    if (set.id !== this.wanted) this.fuse(undefined);
    this.wanted = set.id;
    this.change({ type: 'set', set });
  }

  fuse(fusion: Fusion | undefined): void {
    if (fusion === this.fused) return;
    this.fused = fusion;
    this.events.emit('fusion');
  }

  private change(content: CellContent): void {
    this.content = content;
    this.events.emit('content', content);
  }
}
