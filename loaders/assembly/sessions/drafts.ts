// Keeps the unsaved edits of a scope in the browser, study by study, and offers those that an earlier page left.

import type { Shape } from '../../../core/editing/annotations/shape.js';
import type { Attachment } from '../../../core/base/attachments.js';
import { sameItems } from '../../../core/base/lists.js';
import { messageOf, toDicomError, type Problem, type Warning } from '../../../core/base/problem.js';
import { newUid } from '../../../core/base/uid.js';
import type { CalibrationTarget } from '../../../core/editing/calibration-keys.js';
import { ensureScope, membershipOf } from '../../../core/editing/scope-membership.js';
import type { Scope } from '../../../core/editing/scope.js';
import { studyShownBy } from '../../../core/editing/study-key.js';
import { surroundingsOf } from '../../../core/study/page-extensions.js';
import type { Child } from '../../../core/viewport/dom/elements.js';
import type { View } from '../../../core/viewport/view.js';
import { readSession, writeSession } from '../../formats/sessions/session-file.js';
import { offerStyles, renderOffer } from './draft-offer.js';
import { deleteDraft, draftsOf as storedDrafts, putDraft, type Draft } from './draft-store.js';
import { editsOf, extentOf, isModified, prepareEdits, type Extent, type SessionHost } from './study-edits.js';
import { ready } from './view-session.js';

/** One study that the scope has shown. */
interface Study {
  key: string;
  targets: CalibrationTarget[];
  /** Those of other pages, the newest first. */
  offers: Draft[];
  /** What the scope's own draft was made from. Undefined while it has none. */
  written?: unknown[];
}

function hostOf({ host: { element } }: View): SessionHost | undefined {
  return element && (surroundingsOf(element) as { sessions?: SessionHost }).sessions;
}

export class Drafts {
  /** Each page, and each scope in it, writes a draft of its own, so that two tabs never overwrite each other. */
  private readonly id = newUid();
  private readonly users = new Map<object, (problem: Problem) => void>();
  private readonly studies = new Map<string, Study>();
  /** Each shape as it was when it came, by id. */
  private readonly firstSeen = new Map<string, Shape>();
  private work: Promise<unknown> = Promise.resolve();
  private writeQueued = false;
  private failure?: Warning;
  private derived: SessionHost['derived'] = {};

  constructor(private readonly scope: Scope) {
    const note = (shapes: readonly Shape[]): void => {
      for (const shape of shapes) if (!this.firstSeen.has(shape.id)) this.firstSeen.set(shape.id, shape);
    };
    note(scope.shapes);
    scope.events.on('shapes-change', ({ added }) => note(added));
    scope.events.on('change', () => this.writeSoon());
  }

  /** Call it whenever the studies that are shown may have changed. */
  join(user: object, warn: (problem: Problem) => void): void {
    const isFirst = this.users.size === 0;
    this.users.set(user, warn);
    for (const view of this.scope.shownViews) this.watch(view);
    if (isFirst) this.writeSoon();
  }

  leave(user: object): void {
    this.users.delete(user);
    this.scope.notify();
  }

  /** Resolves once the offers are known and the draft is on disk. */
  async settled(): Promise<void> {
    for (let awaited; awaited !== this.work;) await (awaited = this.work);
  }

  problemsIn(view: View): Warning[] {
    return this.failure && this.users.size > 0 && view === this.scope.shownViews[0] ? [this.failure] : [];
  }

  /** Of the views that show a study, the first has its offer. */
  offerIn(view: View): Child {
    const study = this.users.size > 0 ? this.studies.get(studyShownBy(view) ?? '') : undefined;
    const draft = study?.offers[0];
    if (!draft || view !== this.scope.shownViews.find((each) => studyShownBy(each) === study.key)) return undefined;
    const answer = (act: () => Promise<unknown>) => (): void => {
      study.offers = study.offers.filter((each) => each !== draft);
      this.scope.notify();
      view.host.focus?.();
      void act();
    };
    const restore = answer(() => this.restore(study, draft, view));
    const discard = answer(() => this.inTurn(() => deleteDraft(draft.key)));
    return renderOffer(draft.savedAt, restore, discard);
  }

  private watch(view: View): void {
    view.attachments.get(DRAFT_LAYER);
    const key = studyShownBy(view);
    if (!key || this.studies.has(key)) return;
    const study: Study = { key, targets: [], offers: [] };
    this.studies.set(key, study);
    void this.inTurn(async () => {
      const others = (await storedDrafts(key)).filter((draft) => draft.key[1] !== this.id);
      study.offers = others.sort((a, b) => b.savedAt - a.savedAt);
      this.scope.notify();
    });
  }

  private extentOf(study: Study): Extent {
    const { scope } = this;
    const views = scope.shownViews.filter((view) => studyShownBy(view) === study.key);
    const isNew = (target: CalibrationTarget): boolean =>
      !study.targets.some(({ frameOfReference }) => frameOfReference === target.frameOfReference);
    study.targets.push(...extentOf(scope, views).targets.filter(isNew));
    return { scope, studies: [study.key], targets: study.targets };
  }

  /** An edit that was made just before the last user left is still written. */
  private writeSoon(): void {
    if (this.writeQueued || this.users.size === 0) return;
    this.writeQueued = true;
    void this.inTurn(async () => {
      this.writeQueued = false;
      const view = this.scope.shownViews.at(0);
      this.derived = (view && hostOf(view)?.derived) ?? this.derived;
      for (const study of this.studies.values()) await this.write(study);
    });
  }

  private async write(study: Study): Promise<void> {
    const extent = this.extentOf(study);
    const key: Draft['key'] = [study.key, this.id];
    if (!isModified(extent)) {
      if (study.written) await deleteDraft(key);
      study.written = undefined;
      return;
    }
    const { edits } = editsOf(extent);
    const from = [...edits.shapes, ...edits.segments, JSON.stringify(edits.calibrations)];
    if (study.written && sameItems(from, study.written)) return;
    study.written = from;
    const bytes = await writeSession({
      studies: [study.key],
      views: [],
      derived: this.derived,
      ...edits,
    }).arrayBuffer();
    await putDraft({ key, savedAt: Date.now(), bytes });
    if (this.failure) this.fail(undefined);
  }

  /** The old draft goes only once all of it is in the scope's own. */
  private async restore(study: Study, draft: Draft, view: View): Promise<void> {
    const { scope } = this;
    try {
      const session = await readSession(new Uint8Array(draft.bytes));
      await Promise.all(scope.shownViews.map(ready));
      const restoring = await prepareEdits(session, scope.shownViews, hostOf(view));
      restoring.apply(this.extentOf(study), { isAsAdded: (shape) => this.firstSeen.get(shape.id) === shape });
      if (restoring.warnings.length > 0) return this.fail(restoring.warnings[0]);
      await this.inTurn(async () => {
        study.written = undefined;
        await this.write(study);
        await deleteDraft(draft.key);
      });
    } catch (thrown) {
      study.offers.unshift(draft);
      this.fail(toDicomError(thrown, '', 'invalid-session', 'The draft could not be restored'));
    }
  }

  private inTurn(act: () => Promise<unknown>): Promise<unknown> {
    this.work = this.work.then(act).catch((thrown: unknown) => {
      const isFull = (thrown as Error | undefined)?.name === 'QuotaExceededError';
      const why = isFull ? 'its storage is full' : `it does not allow it (${messageOf(thrown).replace(/\.$/, '')})`;
      const message = `This browser cannot keep a draft, because ${why}. Save your work before you leave the page.`;
      this.fail({ code: 'no-drafts', message, source: '' });
    });
    return this.work;
  }

  private fail(problem: Problem | undefined): void {
    if (problem?.code === this.failure?.code) return;
    this.failure = problem && { code: problem.code, message: problem.message, source: '', misleading: true };
    if (this.failure) [...this.users.values()].at(0)?.(this.failure);
    for (const view of this.scope.views) view.requestUpdate();
  }
}

const DRAFTS: Attachment<Scope, Drafts> = { name: 'drafts', create: (scope) => new Drafts(scope) };

const DRAFT_LAYER: Attachment<View, void> = {
  name: 'draft layer',
  create(view) {
    const drafts = (): Drafts | undefined => membershipOf(view).joined?.attachments.peek(DRAFTS);
    view.layers.add({
      overlay: { styles: [offerStyles], render: () => drafts()?.offerIn(view) },
      status: { problems: () => drafts()?.problemsIn(view) ?? [] },
    });
  },
};

export const draftsOf = (view: View): Drafts => ensureScope(view).attachments.get(DRAFTS);
