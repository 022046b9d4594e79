/** A translated text without its invisible direction marks, for a file, a file's name or anything else that is stored. */
export const plain = (text: string): string => text.replace(/\p{Bidi_Control}/gu, '');
