// Reads what a built package makes public, as the lines of surface.txt.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { membersOf, Signatures } from './signatures.js';

const ELEMENT_PARTS = {
  attributes: 'attribute',
  members: 'member',
  events: 'event',
  slots: 'slot',
  cssParts: 'part',
  cssProperties: 'token',
};

/** These only tell each framework about the elements' types. */
const FRAMEWORKS = /^\.\/(react|preact|solid|svelte|vue)$/;

export class Surface {
  constructor(root) {
    const json = (file) => JSON.parse(readFileSync(path.join(root, file), 'utf8'));
    this.root = root;
    this.manifest = json('package.json');
    this.tags = json('custom-elements.json')
      .modules.flatMap(({ declarations }) => declarations)
      .filter(({ tagName }) => tagName);
    const typed = Object.entries(this.manifest.exports).filter(
      ([name, { types }]) => types && !name.startsWith('./dist/'),
    );
    this.program = ts.createProgram(
      typed.map(([, { types }]) => path.join(root, types)),
      { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler, types: [], strict: true },
    );
    const checker = this.program.getTypeChecker();
    this.checker = checker;
    this.entries = typed.map(([entry, { types, default: code }]) => {
      const module = checker.getSymbolAtLocation(this.program.getSourceFile(path.join(root, types)));
      const exports = (module ? checker.getExportsOfModule(module) : []).map((symbol) => ({
        name: symbol.name,
        target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      }));
      return { entry, code, exports };
    });
  }

  /** Each entry, with its values and types, and the members of its classes. */
  async exports() {
    const { checker, manifest } = this;
    const lines = [
      ...Object.keys(manifest.exports).map((name) => `entry ${name}`),
      ...Object.keys(manifest.bin).map((name) => `bin ${name}`),
    ];
    for (const { entry, code, exports } of this.entries) {
      const values = code ? await import(pathToFileURL(path.join(this.root, code))) : {};
      for (const { name, target } of exports) {
        lines.push(`entry ${entry} ${name in values ? 'value' : 'type'} ${name}`);
        if (!(name in values) || !target.members || !['./core', './loaders'].includes(entry)) continue;
        const members = membersOf(checker, checker.getDeclaredTypeOfSymbol(target));
        lines.push(...members.map((member) => `class ${name} ${member.name}`));
      }
      lines.push(...Object.keys(values).map((value) => `entry ${entry} value ${value}`));
    }
    return lines;
  }

  elements() {
    return this.tags.flatMap((tag) =>
      Object.entries(ELEMENT_PARTS).flatMap(([key, kind]) =>
        (tag[key] ?? [])
          .filter(({ privacy = 'public' }) => privacy === 'public')
          .map(({ name }) => `<${tag.tagName}> ${kind} ${name || '(default)'}`),
      ),
    );
  }

  /** The types of all exports, and of each event's detail. `depth` is as for `Signatures`. */
  signatures(depth) {
    const { checker } = this;
    const all = this.entries.filter(({ entry }) => !FRAMEWORKS.test(entry)).flatMap(({ exports }) => exports);
    const exported = new Map(all.map(({ name, target }) => [target, name]));
    const signatures = new Signatures(checker, exported, depth);
    for (const [target, name] of exported) {
      const tag = this.tags.find((each) => each.name === name);
      signatures.addExport(
        name,
        target,
        tag?.members.map((member) => member.name),
      );
    }
    const events = checker.resolveName('GlobalEventHandlersEventMap', undefined, ts.SymbolFlags.Type, false);
    for (const event of membersOf(checker, checker.getDeclaredTypeOfSymbol(events)))
      signatures.spell(event.name, checker.getTypeOfSymbol(event), []);
    return [...signatures.lines];
  }
}
