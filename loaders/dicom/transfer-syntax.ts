const PREFIX = '1.2.840.10008.1.2';

export interface TransferSyntax {
  /** How a frame is compressed. `image` is any of the JPEG family, which their own signatures tell apart. */
  compression?: 'image' | 'rle' | 'deflate';
  /** The data set after the meta header is deflated. */
  deflated?: boolean;
  lossy?: boolean;
}

const lossless: TransferSyntax = { compression: 'image' };
const lossy: TransferSyntax = { compression: 'image', lossy: true };

/** By what follows the prefix. Syntaxes that may or may not be lossy leave it to Lossy Image Compression to say. */
const SYNTAXES = new Map<string, TransferSyntax>([
  ['', {}],
  ['.1', {}],
  ['.1.98', {}],
  ['.1.99', { deflated: true }],
  ['.2', {}],
  ['.5', { compression: 'rle' }],
  ['.8.1', { compression: 'deflate' }],
  ...[50, 51, 53, 55, 111].map((last) => [`.4.${last}`, lossy] as const),
  ...[57, 70, 80, 81, 90, 91, 110, 112, 201, 202, 203].map((last) => [`.4.${last}`, lossless] as const),
]);

/** Undefined for a syntax whose pixels we cannot read. */
export function transferSyntaxOf(uid: string | undefined): TransferSyntax | undefined {
  if (uid === undefined) return {};
  return uid.startsWith(PREFIX) ? SYNTAXES.get(uid.slice(PREFIX.length)) : undefined;
}
