/** Drops the parts of any URL in a text that may hold a token: credentials, query and fragment. */
export function withoutSecrets(text: string): string {
  return text.replace(/(:\/\/)[^\s/@]*@/g, '$1').replace(/(\S)[?#][^\s"']+/g, '$1');
}
