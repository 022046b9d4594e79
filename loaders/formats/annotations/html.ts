import { decodeTextFile } from '../../bytes/text.js';

/** Whether a web page, such as a login form, came in place of a file. */
export function isHtml(bytes: Uint8Array): boolean {
  const opening = decodeTextFile(bytes.subarray(0, 1024)).trimStart();
  return (
    opening.startsWith('<') && /<(!doctype html|html|head|body|meta|title|script|form|div|h1|p)[\s>]/i.test(opening)
  );
}
