import MagicString from 'magic-string';
import ts from 'typescript';
import { edited } from './source-maps.mjs';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

const isThis = (node) => node?.kind === ts.SyntaxKind.ThisKeyword;

const isPrivate = (member) =>
  (ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Private | ts.ModifierFlags.Static)) ===
    ts.ModifierFlags.Private && !ts.getDecorators(member);

/** Whether a class reaches its members by other means than their written names, as `this[key]` and `Object.assign(this)` do. */
function hasIndirectAccess(declaration) {
  let found = false;
  walk(declaration, (node) => {
    if (!isThis(node)) return;
    const { parent } = node;
    found ||=
      ts.isElementAccessExpression(parent) ||
      ts.isSpreadAssignment(parent) ||
      ts.isAsExpression(parent) ||
      (ts.isBinaryExpression(parent) && ts.isObjectLiteralExpression(parent.left)) ||
      (ts.isCallExpression(parent) && /^(Object|Reflect)\./.test(parent.expression.getText()));
  });
  return found;
}

/** The identifiers in a class that are its member `name`. Undefined if one may be reached other than through `this`. */
function usesOf(name, declaration) {
  const uses = [];
  let isCertain = true;
  walk(declaration, (node) => {
    if (node.text !== name) return;
    const { parent } = node;
    if (ts.isStringLiteralLike(node) && ts.isElementAccessExpression(parent)) isCertain = false;
    const isAccess = ts.isPropertyAccessExpression(parent) && parent.name === node;
    const isBinding =
      ts.isBindingElement(parent) &&
      ts.isObjectBindingPattern(parent.parent) &&
      (parent.propertyName ?? parent.name) === node;
    if (isAccess || isBinding) {
      const owner = isAccess ? parent.expression : parent.parent.parent.initializer;
      if (isThis(owner) && ts.getThisContainer(node, false, false).parent === declaration) uses.push(node);
      else isCertain = false;
    } else if (parent.parent === declaration && parent.name === node) {
      uses.push(node);
    }
  });
  return isCertain ? uses : undefined;
}

/** A parameter property has one name for the member and the parameter, so the constructor's uses of it are renamed too. */
function parameterUses(parameter) {
  const uses = [];
  walk(parameter.parent, (node) => {
    if (!ts.isIdentifier(node) || node.text !== parameter.name.text) return;
    const { parent } = node;
    const isKey = parent.name === node && (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent));
    if (!isKey && parent.propertyName !== node) uses.push(node);
  });
  const isRedeclared = uses.some(
    (node) => node.parent !== parameter && node.parent.name === node && !ts.isShorthandPropertyAssignment(node.parent),
  );
  return isRedeclared ? undefined : uses;
}

function rename(text, node, short) {
  const { parent } = node;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === node;
  const isBinding = ts.isBindingElement(parent) && !parent.propertyName && parent.name === node;
  const renamed = isShorthand ? `${node.text}: ${short}` : isBinding ? `${short}: ${node.text}` : short;
  text.update(node.getStart(), node.end, renamed);
}

/**
 * A Rollup plugin that gives private members short names, which the minifier cannot know to be safe. Only those that a
 * class reaches through `this` alone are renamed, so an object can still pass between two builds on one page. A subclass
 * is left as it is, since its short names could meet its parent's.
 */
export const shortenPrivateMembers = () => ({
  name: 'shorten-private-members',
  transform(code, id) {
    if (!id.endsWith('.ts') || !code.includes('private ')) return null;
    const text = new MagicString(code);
    const { statements } = ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true);
    for (const declaration of statements.filter(ts.isClassDeclaration)) {
      if (declaration.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)) continue;
      if (hasIndirectAccess(declaration)) continue;
      const parameters = declaration.members.find(ts.isConstructorDeclaration)?.parameters ?? [];
      const members = [...parameters, ...declaration.members].filter((member) => member.name && isPrivate(member));
      const byName = new Map(members.map((member) => [member.name.text, member]));
      [...byName.values()].slice(0, LETTERS.length).forEach((member, index) => {
        const uses = [usesOf(member.name.text, declaration), ts.isParameter(member) ? parameterUses(member) : []];
        if (uses.every(Boolean)) for (const node of uses.flat()) rename(text, node, `$${LETTERS[index]}`);
      });
    }
    return edited(text);
  },
});
