import { sameItems } from '../../core/base/lists.js';
import type { Problem } from '../../core/base/problem.js';
import { inputsOf } from '../../core/data/source-controller.js';
import { isEmptySource, type StudySource } from '../../core/study/display-set.js';
import { pageViews } from '../../core/viewport/page-views.js';
import type { Link, SharedViewer } from '../../loaders/servers/share/link-format.js';
import { checkForLink, linkCode } from '../share-link/arrival.js';
import { placeOf } from '../share-link/places.js';
import type { StudyViewer } from './study-viewer.js';

/** What a share link asks of a viewer. Its viewports take their views from the link themselves. */
export interface Arrival extends Omit<SharedViewer, 'at'> {
  link: Link;
  /** Applies the link again, to viewports that have only now got their sources. */
  restart(): void;
}

function sourceOf(viewer: StudyViewer): StudySource {
  const inputs = inputsOf(viewer);
  return { inputs, study: inputs.length > 0 ? '' : (viewer.study?.trim() ?? '') };
}

/** Undefined for a link to the page's own files. */
const studyOf = (link: Link | undefined): string | undefined =>
  link?.views.some(({ series }) => series) ? link.study : undefined;

export const keyOf = ({ inputs, study }: StudySource): unknown[] => [study, ...inputs];

/** Chooses a viewer's source. Dropped files, or the study of a link, replace the page's source until the page sets another. */
export class ViewerSource {
  arrival?: Arrival;
  /** A link in the page's address is being read. */
  arriving?: Promise<void>;
  /** Why the code for links could not be loaded. */
  linkFailure?: Problem;
  dropped?: StudySource;

  private asked?: StudySource;
  private seenLink?: Link;
  private readonly numbers = new Map<string, number>();
  private readonly objectNumbers = new WeakMap<object, number>();
  private objectCount = 0;

  constructor(private readonly host: StudyViewer) {
    // Try again may be pressed in one of its viewports.
    host.addEventListener('dicom-command', ({ detail }) => {
      if (detail?.command === 'retry' && this.linkFailure) this.checkLink();
    });
  }

  get current(): StudySource {
    const { asked: before } = this;
    const asked = sourceOf(this.host);
    this.asked = asked;
    if (before && !sameItems(keyOf(asked), keyOf(before))) {
      this.dropped = undefined;
      // The link stays in force if the page only now sets its first source, or the link's own study.
      const linked = studyOf(this.arrival?.link);
      if (linked ? asked.study !== linked : !isEmptySource(before)) this.arrival = undefined;
    }
    const study = studyOf(this.arrival?.link);
    return this.dropped ?? (study ? { inputs: [], study } : asked);
  }

  /** Gives equal sources the same number, without holding on to their files. */
  numberOf(source: StudySource): number {
    const { numbers, objectNumbers } = this;
    const nameOf = (item: unknown): unknown => {
      if (typeof item !== 'object' || !item) return item;
      if (!objectNumbers.has(item)) objectNumbers.set(item, this.objectCount++);
      return objectNumbers.get(item);
    };
    const key = JSON.stringify(keyOf(source).map(nameOf));
    const number = numbers.get(key) ?? numbers.size;
    numbers.set(key, number);
    return number;
  }

  drop(files: File[]): void {
    this.dropped = { inputs: files, study: '' };
    this.arrival = undefined;
    this.host.requestUpdate();
  }

  checkLink(): void {
    const done = (failure?: Problem | void): void => {
      this.linkFailure = failure || undefined;
      this.arriving = undefined;
      this.host.requestUpdate();
    };
    checkForLink();
    this.arriving = pageViews()
      .gate?.then(() => this.readLink())
      .then(done, done);
  }

  private async readLink(): Promise<void> {
    const { host } = this;
    const { currentLink, restartLink: restart } = await linkCode.load();
    const link = currentLink();
    if (!link || link === this.seenLink) return;
    // A link that was made in a lone viewport opens in a viewer that has no source of its own.
    const lone = isEmptySource(sourceOf(host)) && link.views.length === 1 && link.views[0].series;
    const shared =
      link.viewer?.at === placeOf(host) ? link.viewer : lone && { layout: '1', cells: { 'cell-1': lone }, masks: [] };
    if (!shared) return;
    this.seenLink = link;
    this.dropped = undefined;
    host.layout = shared.layout;
    this.arrival = { ...shared, link, restart };
    // So that `study` says what is shown, and setting it to what it was before is a change.
    if (studyOf(link) && inputsOf(host).length === 0) host.study = link.study;
    this.asked = sourceOf(host);
  }
}
