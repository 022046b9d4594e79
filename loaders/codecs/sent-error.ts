/** An exception as plain data. Posting the exception itself fails if its cause cannot be cloned, as WebAssembly's cannot. */
export interface SentError {
  name: string;
  message: string;
  stack?: string;
  cause?: SentError;
}

/** The classes that tell a fault in the code from damaged data. */
const CLASSES: Record<string, ErrorConstructor | undefined> = { TypeError, RangeError, ReferenceError };

export function toSent(thrown: unknown): SentError {
  if (!(thrown instanceof Error)) return { name: 'Error', message: String(thrown) };
  const { name, message, stack, cause } = thrown;
  return { name, message, stack, cause: cause === undefined ? undefined : toSent(cause) };
}

export function fromSent({ name, message, stack, cause }: SentError): Error {
  const error = new (CLASSES[name] ?? Error)(message, cause && { cause: fromSent(cause) });
  return Object.assign(error, { name, stack });
}
