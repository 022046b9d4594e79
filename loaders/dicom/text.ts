import { onDemand } from '../../core/base/lazy.js';

const ESCAPE = 0x1b;
const utf8 = new TextDecoder('utf-8', { fatal: true });
const latin1 = new TextDecoder('latin1');

/** The character sets that need no table: ASCII, Latin-1 and UTF-8. */
const BUILT_IN = /^(ISO.?IR.?(6|100|192))?$/i;

let decodeWithTables: typeof import('./character-sets.js').decodeWithTables | undefined;

/** Fetches what decoding a file's text needs, so that reading it need not wait. */
export async function prepareFor(characterSet: string | undefined): Promise<void> {
  if (BUILT_IN.test(characterSet ?? '')) return;
  decodeWithTables ??= (await onDemand(() => import('./character-sets.js'), 'character sets')).decodeWithTables;
}

/** Text whose character set is not stated, or not known: UTF-8 if it is valid as that, else Latin-1. */
export function decodeUnlabelled(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1.decode(bytes);
  }
}

/** Most values are a few characters that read the same in any character set, and a call to a decoder costs more than they do. */
export function shortAscii(bytes: Uint8Array): string | undefined {
  if (bytes.length > 128) return undefined;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] > 0x7f || bytes[i] === ESCAPE) return undefined;
  return Reflect.apply(String.fromCharCode, undefined, bytes) as string;
}

export function decodeText(bytes: Uint8Array, characterSet: string = '', vr: string): string {
  if (!bytes.some((byte) => byte > 0x7f || byte === ESCAPE)) return decodeUnlabelled(bytes);
  if (BUILT_IN.test(characterSet)) return characterSet.endsWith('100') ? latin1.decode(bytes) : decodeUnlabelled(bytes);
  return decodeWithTables?.(bytes, characterSet, vr) ?? decodeUnlabelled(bytes);
}
