import { getLogger } from '../../core/base/logging/logger.js';
import type { PickResult } from '../../core/editing/pick-result.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import type { Hotkeys } from '../../core/viewport/input/hotkeys.js';
import type { PublicViewEvents } from '../../core/viewport/load-events.js';
import type { EditEvents } from '../../loaders/assembly/editing/edit-host.js';

/** Every event bubbles and is composed. `element` is the tag name of its sender. */
export type DicomEvent<Detail> = CustomEvent<Detail & { element: string }>;

export interface CommandRequest {
  command: string;
  options?: CommandOptions;
}

interface Details extends PublicViewEvents, EditEvents {
  command: CommandRequest;
  pick: PickResult;
  'auth-required': { url: string };
  'viewer-change': { layout: string; panel: string; displaySet: string | null; hotkeys: Hotkeys };
  select: { id?: string; study: string; series?: string; modality?: string };
  store: { study: string; series: string; instance: string };
  'source-change': { items: { id: string; name: string }[] };
  share: { expires: string | null };
}

declare global {
  interface GlobalEventHandlersEventMap {
    'dicom-progress': DicomEvent<Details['progress']>;
    'dicom-load': DicomEvent<Details['load']>;
    'dicom-render': DicomEvent<Details['render']>;
    'dicom-view-change': DicomEvent<Details['view-change']>;
    'dicom-pick': DicomEvent<Details['pick']>;
    'dicom-annotation-change': DicomEvent<Details['annotation-change']>;
    'dicom-segmentation-change': DicomEvent<Details['segmentation-change']>;
    'dicom-command': DicomEvent<Details['command']>;
    'dicom-auth-required': DicomEvent<Details['auth-required']>;
    'dicom-select': DicomEvent<Details['select']>;
    'dicom-viewer-change': DicomEvent<Details['viewer-change']>;
    'dicom-store': DicomEvent<Details['store']>;
    'dicom-source-change': DicomEvent<Details['source-change']>;
    'dicom-share': DicomEvent<Details['share']>;
    'dicom-warning': DicomEvent<Details['warning']>;
    'dicom-error': DicomEvent<Details['error']>;
  }
}

export function emit<Type extends keyof Details>(sender: Element, type: Type, detail: Details[Type]): void {
  const init = { bubbles: true, composed: true, detail: { ...detail, element: sender.localName } };
  // Of a problem, the code alone: its file's name may be a patient's, and its message may quote the file.
  const logged = 'code' in detail ? { code: detail.code } : type === 'load' && detail;
  if (logged) getLogger(`components.${sender.localName}`).info(`dicom-${type}`, logged);
  sender.dispatchEvent(new CustomEvent(`dicom-${type}`, init));
}
