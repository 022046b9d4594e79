// What is public is supported for good. To add to the list, set UPDATE_SURFACE=1, which removes nothing.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { root } from '../support/prerequisites.js';
import { sourceText } from '../support/strings.js';

const LIST = new URL('surface.txt', import.meta.url);

const json = (file) => JSON.parse(readFileSync(path.join(root, file), 'utf8'));

/** A class's members, with those that it inherits from classes of ours. */
const ownMembers = (checker, target) =>
  checker
    .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(target))
    .filter(({ valueDeclaration }) => !valueDeclaration?.getSourceFile().fileName.includes('node_modules'));

/** Each entry, with its values and types, and the members of its classes. */
async function entries() {
  const { exports, bin } = json('package.json');
  const typed = Object.entries(exports).filter(([name, { types }]) => types && !name.startsWith('./dist/'));
  const program = ts.createProgram(
    typed.map(([, { types }]) => path.join(root, types)),
    { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] },
  );
  const checker = program.getTypeChecker();
  const lines = [
    ...Object.keys(exports).map((name) => `entry ${name}`),
    ...Object.keys(bin).map((name) => `bin ${name}`),
  ];
  for (const [name, { types, default: code }] of typed) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path.join(root, types)));
    const values = code ? await import(pathToFileURL(path.join(root, code))) : {};
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      lines.push(`entry ${name} ${symbol.name in values ? 'value' : 'type'} ${symbol.name}`);
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      if (!(symbol.name in values) || !['./core', './loaders'].includes(name)) continue;
      for (const member of target.members ? ownMembers(checker, target) : []) {
        const flags = member.valueDeclaration
          ? ts.getCombinedModifierFlags(member.valueDeclaration)
          : ts.ModifierFlags.Private;
        if (!(flags & ts.ModifierFlags.NonPublicAccessibilityModifier))
          lines.push(`class ${symbol.name} ${member.name}`);
      }
    }
    for (const value of Object.keys(values)) lines.push(`entry ${name} value ${value}`);
  }
  return lines;
}

function elements() {
  const tags = json('custom-elements.json').modules.flatMap(({ declarations }) =>
    declarations.filter(({ tagName }) => tagName),
  );
  const kinds = {
    attributes: 'attribute',
    members: 'member',
    events: 'event',
    slots: 'slot',
    cssParts: 'part',
    cssProperties: 'token',
  };
  return tags.flatMap((tag) =>
    Object.entries(kinds).flatMap(([key, kind]) =>
      (tag[key] ?? [])
        .filter(({ privacy = 'public' }) => privacy === 'public')
        .map(({ name }) => `<${tag.tagName}> ${kind} ${name || '(default)'}`),
    ),
  );
}

const codes = () =>
  /type ProblemCode =([^;]+);/
    .exec(sourceText)[1]
    .match(/[\w-]+/g)
    .map((code) => `code ${code}`);

it('has the exports, elements and codes of the committed list', async () => {
  const now = new Set([...(await entries()), ...elements(), ...codes()]);
  const read = () => readFileSync(LIST, 'utf8').split('\n').filter(Boolean);
  if (process.env.UPDATE_SURFACE) writeFileSync(LIST, `${[...new Set([...read(), ...now])].sort().join('\n')}\n`);
  const listed = read();
  assert.deepEqual(
    listed.filter((line) => !now.has(line)),
    [],
    'These are public, and must not go',
  );
  assert.deepEqual(
    [...now].filter((line) => !listed.includes(line)),
    [],
    'These are new: list them, or do not export them',
  );
});
