// Node's module hooks for the modules that loaders/codecs/bundled.d.ts declares.
const MADE = /^(codec|worker|wasm):/;

export const resolve = (specifier, context, next) =>
  MADE.test(specifier) ? { url: specifier, shortCircuit: true } : next(specifier, context);

export async function load(url, context, next) {
  if (!MADE.test(url)) return next(url, context);
  const { codecs } = await import('../../scripts/build/codecs.mjs');
  const { code } = await codecs(() => undefined).load(url);
  return { format: 'module', source: code, shortCircuit: true };
}
