import { onDemand } from '../lazy.js';
import { language } from './translate.js';

const pageTag = (): string => document.documentElement.lang.trim().toLowerCase().replaceAll('_', '-');

/** A region's texts (pt-BR) override its language's (pt), and the page's texts override the built-in ones. */
export async function applyLanguage(): Promise<void> {
  const tag = pageTag();
  const suits = (other: string): boolean => `${tag || 'en'}-`.startsWith(`${other}-`);
  const builtIn = suits('ar') ? (await onDemand(() => import('./ar.js'), 'translations')).ARABIC : {};
  if (tag !== pageTag()) return;
  const given = language.registered.filter(([other]) => suits(other)).sort(([a], [b]) => a.length - b.length);
  const entries = [builtIn, ...given.map(([, strings]) => strings)].flatMap((strings) => Object.entries(strings));
  language.strings = new Map(entries.filter(([, text]) => typeof text === 'string'));
  language.tag = language.strings.size > 0 && /^[a-z]{2,3}(-[a-z]{2})?$/.test(tag) ? tag : undefined;
  for (const user of language.users) user.requestUpdate();
}
