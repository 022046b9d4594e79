import { getLogger, since } from '../../core/base/logging/logger.js';

export const log = getLogger('loaders.dicomweb');

/** The words of DICOMweb and of Orthanc's API, and their identifiers. Any other step of a path could be a name or a key. */
const HARMLESS =
  /^(\d+(\.\d+){2,}|[\da-f]{8}(-[\da-f]{8}){4}|dicom-web|wado|studies|series|instances|frames|metadata|rendered|file|system|tools|find)?$/;

const isHarmless = (step: string, before?: string): boolean =>
  HARMLESS.test(step) || (before === 'frames' && /^\d+$/.test(step));

/** `status` is undefined if no answer came. */
export function logRequest(method: string, { origin, pathname }: URL, startedAt: number, status?: number): void {
  const steps = pathname.split('/').map((step, at, all) => (isHarmless(step, all[at - 1]) ? step : '…'));
  log.debug(`${method} ${origin}${steps.join('/')}`, { status, milliseconds: since(startedAt) });
}
