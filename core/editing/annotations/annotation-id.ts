import { newUid } from '../../base/uid.js';

/** The caller's own id as text, or else a new UID. */
export function idOf(input: { id?: unknown } | undefined): string {
  const id = input?.id;
  return (typeof id === 'string' || typeof id === 'number' ? String(id) : '') || newUid();
}
