import type { Attachment } from '../../base/attachments.js';
import { sameItems } from '../../base/lists.js';
import type { Segment } from '../../labelmap/segment.js';
import type { View } from '../../viewport/view.js';
import type { Scope } from '../scope.js';
import type { MaskStyle } from './mask-painter.js';
import { masksIn, type HeldSegment, type MaskStore } from './mask-store.js';
import { startedOn } from './paint.js';
import type { ReferenceVolume } from './reference-volume.js';

/** A layer or a panel. A scope's masks are drawn only while it has at least one in the page. */
export interface MaskUser {
  /** Undefined for a panel. */
  readonly view: View | undefined;
  readonly style: MaskStyle;
  readonly hidden: boolean;
  readonly readOnly: boolean;
  /** Its source is on its way. */
  readonly loading?: boolean;
}

interface Loaded {
  files: readonly unknown[];
  /** The images that the files were first read for. */
  referenceVolume: ReferenceVolume;
  group: number;
  segments: HeldSegment[];
  /** With the images that each read the files for. */
  users: Map<MaskUser, ReferenceVolume>;
}

/** A source that was closed with unsaved edits. */
interface Left extends Loaded {
  /** Those of its segments that were taken out of the list, and those that the user had deleted. */
  taken: HeldSegment[];
  deleted: HeldSegment[];
}

const isFor = (loaded: Loaded, files: readonly unknown[], referenceVolume: ReferenceVolume): boolean =>
  sameItems(loaded.files, files) && loaded.referenceVolume.sharesFrameOfReference(referenceVolume);

/**
 * Which segments belong to each layer of a scope. A source makes one group, however many layers name it, so that each keeps
 * its file's numbers. A layer without a source takes the first group there is.
 */
export class Segmentations {
  readonly store: MaskStore;
  /** Those that are in a page. */
  readonly users = new Set<MaskUser>();

  private loaded: Loaded[] = [];
  private left: Left[] = [];

  constructor(scope: Scope) {
    this.store = masksIn(scope);
  }

  setPresent(user: MaskUser, present: boolean): void {
    if (present === this.users.has(user)) return;
    if (present) this.users.add(user);
    else this.users.delete(user);
    this.store.scope.notify();
  }

  groupOf(user: MaskUser, referenceVolume: ReferenceVolume | undefined): number {
    const own = this.sourceOf(user);
    if (own) return own.group;
    const isLive = ({ group }: { group: number }): boolean => !this.isAbandoned(group);
    return (this.store.segmentsIn(referenceVolume).find(isLive) ?? this.loaded.find(isLive))?.group ?? this.freeGroup();
  }

  /** Whose style and rights apply to a group in a view: its own layer's before another viewport's, and then a panel's. */
  ownerOf(group: number, referenceVolume: ReferenceVolume, view: View): MaskUser | undefined {
    const rank = (user: MaskUser): number => (user.view === view ? 0 : user.view ? 1 : 2);
    const users = [...this.users].sort((a, b) => rank(a) - rank(b));
    return this.isAbandoned(group)
      ? undefined
      : (users.find((user) => user.view && this.groupOf(user, referenceVolume) === group) ?? users[0]);
  }

  /** The segments in a frame of reference that the page shows, or could unhide. */
  listedIn(
    referenceVolume: ReferenceVolume | undefined,
    segments: readonly HeldSegment[] = this.store.list.items,
  ): HeldSegment[] {
    return segments.filter(
      (segment) => referenceVolume?.sharesFrameOfReference(segment.referenceVolume) && !this.isAbandoned(segment.group),
    );
  }

  /** The active segment, or a new one where there is none. Undefined if the user may not paint it in this view. */
  paintedIn(view: View, referenceVolume: ReferenceVolume): HeldSegment | undefined {
    const isOpen = (group: number): boolean => {
      const owner = this.ownerOf(group, referenceVolume, view);
      return Boolean(owner && !owner.readOnly && !owner.hidden);
    };
    const active = this.store.activeAmong(this.listedIn(referenceVolume).filter(({ group }) => isOpen(group)));
    const group = [...this.users].map((user) => this.groupOf(user, referenceVolume)).find(isOpen);
    if (active) return startedOn(active, referenceVolume);
    return group === undefined ? undefined : this.store.newSegment(referenceVolume, group);
  }

  /** Whether what a layer last read belongs on these images. */
  hasReadFor(user: MaskUser, referenceVolume: ReferenceVolume | undefined): boolean {
    return Boolean(referenceVolume && this.sourceOf(user)?.referenceVolume.sharesFrameOfReference(referenceVolume));
  }

  /** A segment's images, as a layer sees it. Two layers may have read one source for two series, such as a CT and its PET. */
  referenceVolumeOf(user: MaskUser, { id, referenceVolume }: HeldSegment): ReferenceVolume {
    const own = this.sourceOf(user);
    const readFor = own?.segments.some((each) => each.id === id) ? own.users.get(user) : undefined;
    return readFor ?? referenceVolume;
  }

  /** Puts what a layer has read in place of what it read before. */
  open(user: MaskUser, files: readonly unknown[], referenceVolume: ReferenceVolume, segments: Segment[]): void {
    const same = this.loaded.find((each) => isFor(each, files, referenceVolume));
    if (same?.users.has(user)) return;
    const before = this.groupOf(user, referenceVolume);
    this.close(user, referenceVolume);
    const isFree = (group: number): boolean => !this.loaded.some((each) => each.group === group);
    const left = this.left.find((each) => isFor(each, files, referenceVolume) && isFree(each.group));
    const users = new Map([[user, referenceVolume]]);
    if (same) same.users.set(user, referenceVolume);
    else if (left) this.resume(left, users);
    else {
      const group = isFree(before) ? before : this.freeGroup();
      const held = this.store.adopt(segments, referenceVolume, group);
      this.loaded.push({ files, referenceVolume, group, segments: held, users });
      this.store.load(held);
    }
    this.store.scope.notify();
  }

  /**
   * Takes out what a layer has read, unless another layer names it too. Segments that have been edited stay. If the layer goes
   * on to `next` images of another patient or place, the rest of their file stays with them.
   */
  close(user: MaskUser, next?: ReferenceVolume): void {
    const { store } = this;
    const own = this.sourceOf(user);
    if (!own?.users.delete(user) || own.users.size > 0) return;
    this.loaded = this.loaded.filter((each) => each !== own);
    const modified = store.isModified(own.group, own.referenceVolume);
    const leaving = modified && next && !next.sharesFrameOfReference(own.referenceVolume) ? [] : own.segments;
    const taken = leaving.filter((each) => !store.isEdited(each)).flatMap(({ id }) => store.list.get(id) ?? []);
    const deleted = leaving.filter((each) => store.isEdited(each) && !store.list.get(each.id));
    if (modified) this.left.push({ ...own, taken, deleted });
    store.load([], [...taken, ...deleted]);
    store.scope.notify();
  }

  /** For a layer whose viewport has taken its segments to another scope. */
  takeOver(user: MaskUser, from: Segmentations): void {
    const own = from.sourceOf(user);
    const referenceVolume = own?.users.get(user);
    if (!own || !referenceVolume || this.sourceOf(user)) return;
    if (!own.segments.some(({ id }) => this.store.list.get(id))) return;
    const twin = this.loaded.find((each) => isFor(each, own.files, referenceVolume));
    if (!twin) {
      this.loaded.push({ ...own, users: new Map([[user, referenceVolume]]) });
      return;
    }
    twin.users.set(user, referenceVolume);
    this.store.load(
      [],
      own.segments.filter((segment) => !this.store.isEdited(segment)),
    );
  }

  /** Opens a source as the user left it. Reading it anew would put each edited segment's old self beside it. */
  private resume(left: Left, users: Loaded['users']): void {
    const { store } = this;
    const { files, referenceVolume, group, segments, taken, deleted } = left;
    const absent = (some: HeldSegment[]): HeldSegment[] => some.filter(({ id }) => !store.list.get(id));
    this.left = this.left.filter((each) => each !== left);
    this.loaded.push({ files, referenceVolume, group, segments, users });
    store.load(store.numbered(absent(taken)));
    store.markSaved(absent(deleted), () => false);
  }

  private sourceOf(user: MaskUser): Loaded | undefined {
    return this.loaded.find(({ users }) => users.has(user));
  }

  /** Every layer that named its source has left the page. */
  private isAbandoned(group: number): boolean {
    const source = this.loaded.find((each) => each.group === group);
    return Boolean(source && ![...source.users.keys()].some((user) => this.users.has(user)));
  }

  private freeGroup(): number {
    let group = 0;
    while (this.loaded.some((each) => each.group === group)) group++;
    return group;
  }
}

const SEGMENTATIONS: Attachment<Scope, Segmentations> = {
  name: 'segmentations',
  create: (scope) => new Segmentations(scope),
};

export const segmentationsIn = (scope: Scope): Segmentations => scope.attachments.get(SEGMENTATIONS);
