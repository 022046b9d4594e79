// What one linked viewport takes over from another.

import { areParallel, offsetFrom, pixelToWorld } from '../geometry/plane.js';
import { planeIn } from '../series/frame-of-reference.js';
import { placementOf } from './scenes/placement.js';
import { CAMERA_SETTINGS, COLOR_SETTINGS, pick, WINDOW_SETTINGS, type SettingName, type Settings } from './settings.js';
import type { View } from './view.js';

/** Settings that overrule one another, and so are only ever copied together. */
const COPIED_TOGETHER: SettingName[][] = [WINDOW_SETTINGS, ['zoom', 'imageArea']];

const MOVES: SettingName[] = ['slice', 'point'];

/** Millimetres between linked slices past which they show different anatomy. */
const SAME_ANATOMY = 10;

/** Brings a group into line. `leaders` says who changed each setting last. What the page set on a member stays. */
export function align(members: View[], leaders: ReadonlyMap<SettingName, View>): void {
  const placed = members.filter(({ settings }) => settings.originOf('slice') === 'page');
  // A volume opens in its middle, which is a better place to meet than a stack's first slice.
  const leading = [...new Set([...placed, ...members.filter(({ scene }) => scene?.timePointCount), ...members])];
  const moves = leading.reverse().map((leader): [SettingName, View] => ['slice', leader]);
  for (const member of members) {
    const ahead = moves.slice(moves.findIndex(([, leader]) => leader === member));
    for (const [name, leader] of [...ahead, ...leaders]) {
      const names = COPIED_TOGETHER.find((group) => group.includes(name)) ?? [name];
      if (names.every((each) => member.settings.originOf(each) !== 'page')) follow(member, leader, names);
    }
  }
}

export function follow(member: View, leader: View, names: SettingName[]): void {
  if (member === leader || !member.ready || !leader.ready || member.is3d !== leader.is3d) return;
  const { scene } = member;
  if (!scene || !leader.scene) return;
  const placement = placementOf(scene);
  const mine = member.image;
  const theirs = leader.image;
  // A window/level in HU does not suit a PET. Nor does the camera of one plane suit a plane that crosses it.
  const alike = mine?.scale.unit === theirs?.scale.unit && mine?.metadata.modality === theirs?.metadata.modality;
  const here = placement.location;
  const there = placementOf(leader.scene).location;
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
  member.follow({ ...changes, ...(moves && placement.follow(leader)) });
  const now = placement.location;
  const plane = now && there && planeIn(now.frameOfReference, there);
  if (moves && plane && !across) {
    const middle = pixelToWorld(plane, [plane.columns / 2, plane.rows / 2]);
    member.missesLinkedPosition =
      Math.abs(offsetFrom(now.plane, middle)) > Math.max(SAME_ANATOMY, mine?.metadata.sliceThickness ?? 0);
    member.refreshSoon(true);
  }
}
