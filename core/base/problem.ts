import type { FileIdentity } from './file-identity.js';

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
  | 'invalid-command'
  | 'extension-failed';

export interface Problem {
  code: ProblemCode;
  /** A sentence that names the cause and the way out. */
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
  ) {
    super(message);
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Drops the parts of any URL in a text that may hold a token: credentials, query and fragment. */
export function withoutSecrets(text: string): string {
  return text.replace(/(:\/\/)[^\s/@]*@/g, '$1').replace(/(\S)[?#][^\s"']+/g, '$1');
}

/** Names the source of a failure, and gives one that is not ours a code and a sentence. */
export function toDicomError(thrown: unknown, source: string, code: ProblemCode, lead: string): DicomError {
  // By name, since a page that includes the script twice has two DicomError classes.
  if (thrown instanceof Error && thrown.name === 'DicomError') {
    const known = thrown as DicomError;
    return Object.assign(new DicomError(known.code, known.message, known.source || source), {
      identify: known.identify,
    });
  }
  return new DicomError(code, `${lead}: ${withoutSecrets(messageOf(thrown)).replace(/\.$/, '')}.`, source);
}

/** Awaits a dynamic import, turning its failure into an error that says what to do. */
export async function onDemand<Module>(loading: Promise<Module>, purpose: string): Promise<Module> {
  try {
    return await loading;
  } catch {
    throw new DicomError(
      'code-unavailable',
      `The code for ${purpose} could not be loaded. Check the connection, and that the whole dist folder is served.`,
    );
  }
}

export const invalidAttribute = (attribute: string, value: unknown, expected: string): Problem => ({
  code: 'invalid-attribute',
  message: `${attribute}="${String(value)}" is ignored: it must be ${expected}.`,
  source: '',
});
