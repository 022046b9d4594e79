/** An element's `sources`, else its `src`. A lone URL or Blob is taken as a list of one, and a FileList as the list that it is. */
export function inputsOf<Input>({
  sources,
  src,
}: {
  sources?: Iterable<Input> | null;
  src?: string | null;
}): (Input | string)[] {
  const isList = typeof sources === 'object' && sources && Symbol.iterator in sources && !ArrayBuffer.isView(sources);
  const given = isList ? [...sources] : sources ? [sources as Input] : [];
  const url = String(src ?? '').trim();
  return (given.length > 0 ? given : url ? [url] : []).map((input) => (input instanceof URL ? input.href : input));
}
