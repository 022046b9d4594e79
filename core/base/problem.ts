// base/ has the small tools that every other folder uses: errors, logging, translation, events and lazy code.
// It knows nothing of pixels or viewports.

import type { FileIdentity } from './file-identity.js';
import { getLogger } from './logging/logger.js';
import { withoutSecrets } from './logging/secrets.js';

/** The stable codes of errors and warnings. The manual's page on errors explains each. */
export type ProblemCode =
  | 'not-found'
  | 'unauthorized'
  | 'http-error'
  | 'cors'
  | 'network'
  | 'timeout'
  | 'no-gateway'
  | 'invalid-response'
  | 'invalid-query'
  | 'not-stored'
  | 'not-confirmed'
  | 'cannot-share'
  | 'link-too-long'
  | 'link-expired'
  | 'invalid-link'
  | 'link-incomplete'
  | 'unknown-scheme'
  | 'invalid-source'
  | 'loader-failed'
  | 'html-page'
  | 'not-dicom'
  | 'truncated'
  | 'damaged'
  | 'no-image'
  | 'unsupported-syntax'
  | 'unsupported-image'
  | 'decode-failed'
  | 'code-unavailable'
  | 'too-large'
  | 'file-changed'
  | 'not-a-volume'
  | 'no-webgl'
  | 'invalid-modifier'
  | 'partial-series'
  | 'partial-study'
  | 'partial-volume'
  | 'partial-slide'
  | 'not-a-report'
  | 'skipped-content'
  | 'time-points'
  | 'uneven-spacing'
  | 'reduced'
  | 'other-frame-of-reference'
  | 'out-of-range'
  | 'no-such-series'
  | 'mixed-series'
  | 'invalid-annotations'
  | 'other-study'
  | 'skipped-annotation'
  | 'invalid-mask'
  | 'outside-images'
  | 'skipped-segment'
  | 'approximate-mask'
  | 'cannot-export'
  | 'lossy-export'
  | 'skipped-file'
  | 'several-series'
  | 'no-suv'
  | 'invalid-metadata'
  | 'reduced-depth'
  | 'invalid-attribute'
  | 'invalid-state'
  | 'invalid-session'
  | 'no-drafts'
  | 'invalid-command'
  | 'extension-failed'
  | 'internal-error';

export interface Problem {
  code: ProblemCode;
  /** A sentence that names the cause and what to do about it. */
  message: string;
  /** The file's name or URL, without any token. Empty when no one file is at fault. */
  source: string;
}

export interface Warning extends Problem {
  /** The file that was skipped is a report or the like, which a viewer lists. */
  isDicom?: boolean;
  /** The picture could mislead, so the reader sees this even on a bare viewport. */
  misleading?: boolean;
  /** A few words that stay on the picture, in place of a notice. */
  badge?: string;
}

/** What `settled()` and the probes reject with. An image loader may throw one to choose the code and message. */
export class DicomError extends Error implements Problem {
  override readonly name = 'DicomError';

  /**
   * Whose file it is, where that could be read. A function, so that logging the error does not print a name.
   * @internal
   */
  identify?: () => FileIdentity;

  constructor(
    readonly code: ProblemCode,
    message: string,
    readonly source: string = '',
    { cause }: { cause?: unknown } = {},
  ) {
    super(message);
    if (cause === undefined) return;
    // A browser's message may quote a URL with its token, and whoever logs this error would print that too.
    const safeMessage = withoutSecrets(messageOf(cause));
    this.cause = safeMessage === messageOf(cause) ? cause : new Error(safeMessage);
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Whether an exception is of a kind that a mistake in code gives. Bad input is refused with a DicomError or a plain Error. */
export function isFault(thrown: unknown): thrown is Error {
  return thrown instanceof TypeError || thrown instanceof RangeError || thrown instanceof ReferenceError;
}

/** For a `catch` that blames the input or the network, or falls back in silence. It lets a fault in the code pass by. */
export function throwIfFault(thrown: unknown): void {
  if (isFault(thrown)) throw thrown;
}

function describe(cause: unknown, source: string, code: ProblemCode, lead: string): DicomError {
  return new DicomError(code, `${lead}: ${withoutSecrets(messageOf(cause)).replace(/\.$/, '')}.`, source, { cause });
}

/**
 * Names the source of a failure, and gives a plain Error a code and a sentence. A fault in our code is logged, and becomes
 * `internal-error` whatever `code` is.
 */
export function toDicomError(thrown: unknown, source: string, code: ProblemCode, lead: string): DicomError {
  // By name, since a page that includes the script twice has two DicomError classes.
  if (thrown instanceof Error && thrown.name === 'DicomError') {
    const known = thrown as DicomError;
    const named = new DicomError(known.code, known.message, known.source || source, { cause: known.cause });
    return Object.assign(named, { identify: known.identify, stack: known.stack });
  }
  if (!isFault(thrown)) return describe(thrown, source, code, lead);
  if (/allocation failed|out of memory/i.test(thrown.message))
    return describe(thrown, source, 'too-large', 'The browser does not have enough memory for this');
  const fault = describe(thrown, source, 'internal-error', 'This is a fault in dicom-elements. Please report it');
  getLogger('core').error(fault.message, { stack: withoutSecrets(thrown.stack ?? '') });
  return fault;
}

/** For a `catch` around the page's own loader, provider or modifier, so that a fault in it is not taken for one of ours. */
export function fromPageCode(thrown: unknown, code: ProblemCode, lead: string): unknown {
  return isFault(thrown) ? describe(thrown, '', code, lead) : thrown;
}

export const invalidAttribute = (attribute: string, value: unknown, expected: string): Problem => ({
  code: 'invalid-attribute',
  message: `${attribute}="${String(value)}" is ignored: it must be ${expected}.`,
  source: '',
});
