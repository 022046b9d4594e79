import { DicomError } from '../../../core/base/problem.js';
import type { View } from '../../../core/viewport/view.js';
import type { FileInput } from '../../sources/read-bytes.js';

const notYet = (): Promise<never> => Promise.reject(new DicomError('invalid-session', 'Sessions are not built yet.'));

export const saveView: (view: View) => Promise<Blob> = notYet;
export const restoreView: (view: View, session: FileInput) => Promise<void> = notYet;
