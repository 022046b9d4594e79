import type { Attachment } from '../base/attachments.js';
import type { Scene } from '../viewport/scenes/scene.js';
import { CAMERA_SETTINGS, pick, type Settings } from '../viewport/settings.js';
import type { View } from '../viewport/view.js';
import { ensureScope } from './scope-membership.js';
import type { Scope } from './scope.js';

/** Milliseconds within which turns of the wheel or presses of a key are one step. */
const PAUSE = 500;

/** Says which changes of the camera are one step. A scope has one, since linked viewports move and are undone together. */
class CameraRun {
  private last?: { token: object; time: number; dragging: boolean };

  /** The same token for each change that belongs to the same step. */
  tokenFor(dragging: boolean): object {
    const { last } = this;
    const time = performance.now();
    const token = last && ((dragging && last.dragging) || time - last.time < PAUSE) ? last.token : {};
    this.last = { token, time, dragging };
    return token;
  }

  endDrag(): void {
    if (this.last?.dragging) this.last = undefined;
  }
}

const CAMERA_RUN: Attachment<Scope, CameraRun> = { name: 'camera run', create: () => new CameraRun() };

/** Puts the user's changes of zoom, pan, rotation and flip into the scope's history. */
export class ViewHistory {
  private last?: { scene?: Scene; camera: Settings; travels: number };

  constructor(private readonly view: View) {}

  /** Call it whenever the view may have changed. */
  watch(recording: boolean): void {
    const { view, last } = this;
    if (!recording) {
      this.last = undefined;
      return;
    }
    const scope = ensureScope(view);
    const { history } = scope;
    const { scene, settings } = view;
    const camera = pick(settings.current, CAMERA_SETTINGS);
    this.last = { scene, camera, travels: history.travels };
    const dragging = [...scope.views].some(({ painter }) => painter.interacting);
    const run = scope.attachments.get(CAMERA_RUN);
    if (!dragging) run.endDrag();
    if (!last || last.scene !== scene || last.travels !== history.travels) return;
    const changed = CAMERA_SETTINGS.filter((name) => String(camera[name]) !== String(last.camera[name]));
    if (changed.length === 0 || changed.some((name) => settings.originOf(name) === 'page')) return;
    const held = scene && new WeakRef(scene);
    const goTo = (wanted: Settings) => (): void => {
      if (view.scene === held?.deref()) view.change('reader', wanted);
    };
    history.add({ undo: goTo(last.camera), redo: goTo(camera) }, run.tokenFor(dragging));
    scope.notify();
  }
}
