import type { Attachment } from '../base/attachments.js';
import type { DataStore } from '../data/data-store.js';
import type { Engine } from '../engine/engine.js';
import { areParallel, offsetFrom, pixelToWorld } from '../geometry/plane.js';
import { planeIn } from '../series/frame-of-reference.js';
import { CAMERA_SETTINGS, COLOR_SETTINGS, pick, WINDOW_SETTINGS, type SettingName, type Settings } from './settings.js';
import type { View } from './view.js';

/** Settings that overrule one another, and so are only ever copied together. */
const COPIED_TOGETHER: SettingName[][] = [WINDOW_SETTINGS, ['zoom', 'imageArea']];

const MOVES: SettingName[] = ['slice', 'point'];

/** Millimetres between linked slices past which they show different anatomy. */
const SAME_ANATOMY = 10;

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
    for (const member of this.members) follow(member, leader, names);
  }

  /** Brings the group into line when a member is ready. What the page set on a member stays. */
  align(): void {
    if (!this.name) return;
    const members = [...this.members];
    const placed = members.filter(({ settings }) => settings.originOf('slice') === 'page');
    // A volume opens in its middle, which is a better place to meet than a stack's first slice.
    const leading = [...new Set([...placed, ...members.filter(({ scene }) => scene?.timePointCount), ...members])];
    const moves = leading.reverse().map((leader): [SettingName, View] => ['slice', leader]);
    for (const member of members) {
      const ahead = moves.slice(moves.findIndex(([, leader]) => leader === member));
      for (const [name, leader] of [...ahead, ...this.leaders]) {
        const names = COPIED_TOGETHER.find((group) => group.includes(name)) ?? [name];
        if (names.every((each) => member.settings.originOf(each) !== 'page')) follow(member, leader, names);
      }
    }
  }
}

function follow(member: View, leader: View, names: SettingName[]): void {
  if (member === leader || !member.ready || !leader.ready || member.is3d !== leader.is3d) return;
  const { scene } = member;
  if (!scene || !leader.scene) return;
  const mine = member.image;
  const theirs = leader.image;
  // A window/level in HU does not suit a PET. Nor does the camera of one plane suit a plane that crosses it.
  const alike = mine?.scale.unit === theirs?.scale.unit && mine?.metadata.modality === theirs?.metadata.modality;
  const here = scene.location;
  const there = leader.scene.location;
  const theirPlane = here && there && planeIn(here.frameOfReference, there);
  const across = theirPlane && !areParallel(here.plane, theirPlane);
  const shared: SettingName[] = [
    ...(across ? [] : CAMERA_SETTINGS),
    ...(alike ? [...WINDOW_SETTINGS, ...COLOR_SETTINGS] : []),
    ...(scene.timePointCount === leader.scene.timePointCount ? (['timePoint'] as const) : []),
  ];
  const wanted = names.filter((name) => shared.includes(name));
  const changes: Settings = pick(leader.settings.current, wanted);
  // A slice that cannot be shown may have no known place, and its index is no guide to one.
  const moves = names.some((name) => MOVES.includes(name)) && !(leader.error && !there);
  member.follow({ ...changes, ...(moves && scene.follow(leader)) });
  const now = scene.location;
  const plane = now && there && planeIn(now.frameOfReference, there);
  if (moves && plane && !across) {
    const middle = pixelToWorld(plane, [plane.columns / 2, plane.rows / 2]);
    member.missesLinkedPosition =
      Math.abs(offsetFrom(now.plane, middle)) > Math.max(SAME_ANATOMY, mine?.metadata.sliceThickness ?? 0);
    member.refreshSoon(true);
  }
}
