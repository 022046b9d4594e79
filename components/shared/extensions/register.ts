import type { DisplaySet, ExtensionOf } from '../../../core/study/extension.js';
import { registerOnPage } from '../../../loaders/assembly/register-extension.js';
import type { DicomViewport } from '../../dicom-viewport/dicom-viewport.js';
import type { StudyViewer } from '../../study-viewer/study-viewer.js';
import type { VolumeViewport } from '../../volume-viewport/volume-viewport.js';

/** What a command, a button or a panel acts on. */
export interface ExtensionTarget {
  /** Undefined if the active viewport of a viewer is of another kind, or there is none. */
  viewport: DicomViewport | VolumeViewport | undefined;
  /** The active viewport, of whatever kind. */
  element: HTMLElement | undefined;
  /** These two are undefined outside a `<study-viewer>`. */
  viewer: StudyViewer | undefined;
  displaySet: DisplaySet | undefined;
}

export type Extension<Config = Record<string, unknown>> = ExtensionOf<ExtensionTarget, Config>;

/** Adds an extension to every viewer, toolbar and viewport of the page. Resolves to false if it has failed. */
export function registerExtension<Config>(extension: Extension<Config>, config?: Config): Promise<boolean> {
  return registerOnPage(extension, config);
}
