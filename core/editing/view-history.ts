import type { Scene } from '../viewport/scenes/scene.js';
import { CAMERA_SETTINGS, pick, type Settings } from '../viewport/settings.js';
import type { View } from '../viewport/view.js';
import type { History } from './history.js';
import { scopeOf } from './scope.js';

/** Milliseconds within which turns of the wheel or presses of a key are one step. */
const PAUSE = 500;

/** By history, since linked viewports move together and are undone together. */
const runs = new WeakMap<History, { token: object; time: number; dragging: boolean }>();

function runOf(history: History, dragging: boolean): object {
  const last = runs.get(history);
  const time = performance.now();
  const token = last && ((dragging && last.dragging) || time - last.time < PAUSE) ? last.token : {};
  runs.set(history, { token, time, dragging });
  return token;
}

/** Puts the reader's changes of zoom, pan, rotation and flip into the scope's history. */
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
    const scope = scopeOf(view);
    const { history } = scope;
    const { scene, settings } = view;
    const camera = pick(settings.current, CAMERA_SETTINGS);
    this.last = { scene, camera, travels: history.travels };
    const dragging = [...scope.views].some(({ painter }) => painter.interacting);
    const run = runs.get(history);
    if (run?.dragging && !dragging) runs.delete(history);
    if (!last || last.scene !== scene || last.travels !== history.travels) return;
    const changed = CAMERA_SETTINGS.filter((name) => String(camera[name]) !== String(last.camera[name]));
    if (changed.length === 0 || changed.some((name) => settings.originOf(name) === 'page')) return;
    const held = scene && new WeakRef(scene);
    const goTo = (wanted: Settings) => (): void => {
      if (view.scene === held?.deref()) view.change('reader', wanted);
    };
    history.add({ undo: goTo(last.camera), redo: goTo(camera) }, runOf(history, dragging));
    scope.notify();
  }
}
