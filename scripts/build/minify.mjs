import { transform, transformSync } from 'esbuild';
import MagicString from 'magic-string';
import { minifySync } from 'rolldown/utils';
import { minify as terse } from 'terser';
import { isFirstPictureChunk } from './chunks.mjs';
import { codecChunkName } from './codecs.mjs';
import { edited } from './source-maps.mjs';

/** Characters past which a chunk is a library that loads on demand. Terser would take most of the build's time on those. */
const LARGE = 150_000;

/** Has Chromium compile a chunk in the background as it arrives, rather than each function at its first call. */
const COMPILE_HINT = '//# allFunctionsCalledOnLoad';

/** Has Terser give what a chunk imports or exports the short name that it has between chunks, so no `a as b` is left. */
function sharedNames(code) {
  const lists = (keyword) => [...code.matchAll(new RegExp(`^${keyword} \\{[^}]*\\}`, 'gm'))].join();
  const pairs = (keyword) => [...lists(keyword).matchAll(/([\w$]+) as ([\w$]+)/g)].map((match) => match.slice(1));
  const imported = pairs('import').map(([shared, local]) => [local, shared]);
  // Two chunks may use one name for different things, and only one local name can have it.
  const locals = new Map([...pairs('export'), ...imported].map(([local, shared]) => [shared, local]));
  return { vars: { props: Object.fromEntries([...locals].map(([shared, local]) => [`$${local}`, shared])) } };
}

/** A Rollup plugin for before `minify`. Oxc finds savings in the first picture's code that Terser does not. */
export const simplify = () => ({
  name: 'simplify',
  renderChunk(code, chunk) {
    if (!isFirstPictureChunk(chunk)) return null;
    const options = {
      module: true,
      compress: { target: 'es2022' },
      mangle: false,
      codegen: { removeWhitespace: false },
    };
    const result = minifySync(chunk.name + '.js', code, { ...options, sourcemap: true });
    if (result.errors.length > 0) this.error(result.errors[0].message);
    return { code: result.code, map: result.map };
  },
});

/** A Rollup plugin that minifies every chunk but the codecs', which come minified. */
export const minify = () => ({
  name: 'minify',
  renderChunk(code, chunk) {
    if (codecChunkName(chunk.facadeModuleId)) return null;
    const first = isFirstPictureChunk(chunk);
    if (!first && code.length > LARGE)
      return transform(code, { minify: true, format: 'esm', target: 'es2022', legalComments: 'none', sourcemap: true });
    return terse(code, {
      ecma: 2020,
      module: true,
      sourceMap: true,
      nameCache: first ? sharedNames(code) : undefined,
      // The members that private-members.mjs has marked.
      mangle: { properties: first && { regex: /^\$[a-zA-Z]$/ } },
      compress: { passes: first ? 2 : 1, keep_fargs: !first },
      format: { comments: /@vite-ignore|webpackIgnore/, preamble: first ? COMPILE_HINT : undefined },
    });
  },
});

/** A Rollup plugin for after `minify`. A list of 200 names does not compress, and `export` before each declaration does. */
export const exportInPlace = () => ({
  name: 'export-in-place',
  renderChunk(code, chunk) {
    if (!isFirstPictureChunk(chunk)) return null;
    const { body } = this.parse(code);
    const lists = body.filter(
      ({ type, declaration, source }) => type === 'ExportNamedDeclaration' && !declaration && !source,
    );
    const specifiers = new Map(lists.flatMap((list) => list.specifiers).map((each) => [each.exported.name, each]));
    const isItself = (name) => specifiers.get(name)?.local.name === name;
    const text = new MagicString(code);
    for (const statement of body.filter(({ type }) => /^(Function|Class|Variable)Declaration$/.test(type))) {
      const names = (statement.declarations ?? [statement]).map(({ id }) => id.name);
      // Its other names become exports too, so none of them may be the exported name of something else.
      if (!names.some(isItself) || !names.every((name) => name && (isItself(name) || !chunk.exports.includes(name))))
        continue;
      text.prependRight(statement.start, 'export ');
      for (const name of names) specifiers.delete(name);
    }
    for (const { start, end } of lists) text.remove(start, end);
    const rest = [...specifiers.values()].map(({ start, end }) => code.slice(start, end));
    if (rest.length > 0) text.append(`;export{${rest.join()}};`);
    return edited(text);
  },
});

/** Expressions stand aside meanwhile: one on a line of its own as a rule, and any other as a word. */
function minifyCss(css) {
  const expressions = [];
  const plain = css
    .replace(/^\s*(\$\{[^}]*\})$/gm, (_line, expression) => `@expression${expressions.push(expression) - 1}_;`)
    .replace(/\$\{[^}]*\}/g, (expression) => `expression${expressions.push(expression) - 1}_`);
  const minified = transformSync(plain, { loader: 'css', minify: true }).code.trim();
  return minified.replace(/@expression(\d+)_;|expression(\d+)_/g, (_word, rule, value) => expressions[rule ?? value]);
}

/** A Rollup plugin that minifies the style sheets in *.styles.ts. */
export const minifyStyles = () => ({
  name: 'minify-styles',
  transform: (code, id) =>
    id.endsWith('.styles.ts')
      ? edited(new MagicString(code).replace(/css`([^`]*)`/g, (_, css) => `css\`${minifyCss(css)}\``))
      : null,
});
