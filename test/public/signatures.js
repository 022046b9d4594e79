// Writes types as lines, each of which states one fact, such as `Probe.unit: string`. A type that only grows, by a property
// or by a member of a union, keeps all its lines. Only exported types are named, so the others can be renamed.
import ts from 'typescript';

const { TypeFlags, SymbolFlags, ModifierFlags } = ts;

/** What follows a path to mean the contents of one of these. */
const CONTAINERS = { Promise: ' awaited', Array: '[]', ReadonlyArray: '[]', Iterable: '[]', CustomEvent: '.detail' };

const isOurs = ({ declarations = [] }) =>
  declarations.some((declaration) => !declaration.getSourceFile().fileName.includes('/node_modules/'));

const isPublic = ({ valueDeclaration }) =>
  !valueDeclaration || !(ts.getCombinedModifierFlags(valueDeclaration) & ModifierFlags.NonPublicAccessibilityModifier);

/** A type's public members, without those that it inherits from the DOM or from Lit. */
export const membersOf = (checker, type) =>
  checker.getPropertiesOfType(type).filter((member) => isPublic(member) && (!member.declarations || isOurs(member)));

export class Signatures {
  lines = new Set();

  /**
   * `exported` maps each exported symbol to its name. With a `depth`, exported types are also spelled out where they are
   * used, that many deep: lines that were listed before such a type was exported then still hold.
   */
  constructor(checker, exported, depth = 0) {
    Object.assign(this, { checker, exported, depth });
  }

  /** An exported function, class or type. `only` picks among an element's members. */
  addExport(name, symbol, only) {
    const { checker } = this;
    if (symbol.flags & SymbolFlags.Type) this.spell(name, checker.getDeclaredTypeOfSymbol(symbol), [], only);
    if (only || !(symbol.flags & SymbolFlags.Value)) return;
    const type = checker.getTypeOfSymbol(symbol);
    if (!(symbol.flags & SymbolFlags.Class)) this.spell(name, type, []);
    for (const signature of type.getConstructSignatures()) this.addParameters(`new ${name}`, signature, []);
  }

  /** `within` lists the types around this one. */
  add(path, type, within = []) {
    const name = this.nameOf(type);
    if (name) this.state(path, name);
    if (!name || within.slice(1).filter((each) => this.nameOf(each)).length < this.depth)
      this.spell(path, type, within);
  }

  nameOf(type) {
    return this.exported.get(type.aliasSymbol) ?? this.exported.get(type.symbol);
  }

  state(path, fact) {
    this.lines.add(`signature ${path}: ${fact}`);
  }

  spell(path, type, within, only) {
    const { checker } = this;
    const { symbol, flags } = type;
    if (within.includes(type)) return this.state(path, 'recursive');
    const inner = [...within, type];
    if (type.isUnion()) {
      const booleans = type.types.filter((each) => each.flags & TypeFlags.BooleanLiteral);
      if (booleans.length === 2) this.state(path, 'boolean');
      for (const each of type.types) if (booleans.length < 2 || !booleans.includes(each)) this.add(path, each, inner);
    } else if (checker.isTupleType(type)) {
      for (const [index, item] of checker.getTypeArguments(type).entries()) this.add(`${path}[${index}]`, item, inner);
    } else if (!(flags & (TypeFlags.Object | TypeFlags.Intersection))) {
      this.state(path, flags & TypeFlags.Instantiable ? 'generic' : checker.typeToString(type));
    } else if (symbol?.flags & (SymbolFlags.Interface | SymbolFlags.Class) && !isOurs(symbol)) {
      const suffix = CONTAINERS[symbol.name];
      if (suffix) this.add(path + suffix, checker.getTypeArguments(type)[0], inner);
      else this.state(path, symbol.name);
    } else this.spellObject(path, type, inner, only);
  }

  spellObject(path, type, within, only) {
    const { checker } = this;
    for (const signature of type.getCallSignatures()) {
      this.addParameters(path, signature, within);
      this.add(`${path}()`, signature.getReturnType(), within);
    }
    for (const info of checker.getIndexInfosOfType(type)) this.add(`${path}[key]`, info.type, within);
    for (const member of membersOf(checker, type)) {
      if (!only || only.includes(member.name))
        this.add(`${path}.${member.name}`, checker.getTypeOfSymbol(member), within);
    }
  }

  addParameters(path, signature, within) {
    for (const [index, parameter] of signature.parameters.entries())
      this.add(`${path}(${index + 1})`, this.checker.getTypeOfSymbol(parameter), within);
  }
}
