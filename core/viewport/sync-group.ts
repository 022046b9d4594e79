import type { Attachment } from '../base/attachments.js';
import { Lazy } from '../base/lazy.js';
import type { DataStore } from '../data/data-store.js';
import type { Engine } from '../engine/engine.js';
import type { SettingName } from './settings.js';
import type { View } from './view.js';

type Rules = typeof import('./sync-rules.js');

const RULES = new Lazy('linked viewports', () => import('./sync-rules.js'));

const GROUPS: Attachment<DataStore, Map<string, SyncGroup>> = { name: 'sync groups', create: () => new Map() };

/** Whether a view draws where the others are. */
export const showsOthers = (view: View): boolean =>
  view.tool === 'crosshairs' || Boolean(view.settings.current.referenceLines);

/**
 * Linked viewports. Only what changes is passed on, so two of them can show one slice in two windows. Viewports that name
 * no group are in the one named '', where nothing is passed on.
 */
export class SyncGroup {
  readonly members = new Set<View>();
  /** The rules are on their way. They are fetched alongside the members' files, and no member counts as loaded until then. */
  waiting = false;
  /** What has happened before the rules came. */
  private readonly postponed: ((rules: Rules) => void)[] = [];
  /** Who changed each setting last, for members that load later. */
  private readonly leaders = new Map<SettingName, View>();

  private constructor(
    private readonly engine: Engine,
    readonly name: string,
  ) {}

  static join(engine: Engine, name: string, view: View): SyncGroup {
    const group = engine.attachments.get(GROUPS).get(name) ?? new SyncGroup(engine, name);
    engine.attachments.get(GROUPS).set(name, group);
    group.members.add(view);
    if (name && !RULES.value) view.code.request(group, () => group.fetchRules());
    return group;
  }

  leave(view: View): void {
    this.members.delete(view);
    if (this.members.size === 0) this.engine.attachments.get(GROUPS).delete(this.name);
    for (const [name, leader] of this.leaders) {
      if (leader !== view) continue;
      const successor = [...this.members].find((member) => member.ready);
      if (successor) this.leaders.set(name, successor);
      else this.leaders.delete(name);
    }
    this.showMove(view);
  }

  /** Has the others redraw their lines for a view that may have moved. */
  showMove(view: View): void {
    for (const member of this.members) if (member !== view && showsOthers(member)) member.requestUpdate();
  }

  publish(leader: View, names: SettingName[]): void {
    if (!this.name) return;
    for (const name of names) this.leaders.set(name, leader);
    this.apply(({ follow }) => {
      for (const member of this.members) follow(member, leader, names);
    });
  }

  /** Brings the group into line when a member is ready. */
  align(): void {
    if (this.name) this.apply(({ align }) => align([...this.members], this.leaders));
  }

  private apply(action: (rules: Rules) => void): void {
    this.postponed.push(action);
    if (RULES.value) this.catchUp(RULES.value);
  }

  private async fetchRules(): Promise<void> {
    this.waiting = true;
    try {
      this.catchUp(await RULES.load());
    } finally {
      this.waiting = false;
      for (const member of this.members) member.refreshSoon(true);
    }
  }

  private catchUp(rules: Rules): void {
    for (const action of this.postponed.splice(0)) action(rules);
  }
}
