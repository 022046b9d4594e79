import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';

/** From each code to the abbreviation that stands first in its row. */
const byCode = (rows: string[]): Map<string | undefined, string> =>
  new Map(rows.map((row) => row.split(' ')).flatMap(([name, ...codes]) => codes.map((code) => [code, name])));

/** The views of mammography (PS3.16 CID 4014), with their SNOMED CT codes and older ones. */
const VIEWS = byCode([
  'CC 399162004 R-10242',
  'MLO 399368009 R-10226',
  'ML 399260004 R-10224',
  'LM 399352003 R-10228',
  'LMO 399099002 R-10230',
  'FB 399196006 R-10244',
  'SIO 399188001 R-102D0',
  'ISO 441555000 R-40AAA',
  'XCC 399265009 R-102CF',
  'XCCL 399192008 R-1024A Y-X1770',
  'XCCM 399101009 R-1024B Y-X1771',
]);

/** Their modifiers (PS3.16 CID 4015). `*` stands for the view, and a modifier without it replaces the view. */
const MODIFIERS = byCode([
  'CV 399161006 R-102D2',
  'AT 399011000 R-102D1',
  'TAN 399110001 R-102C2',
  'M* 399163009 R-102D6',
  'S* 399055006 R-102D7',
  '*RL 399197002 R-102D3',
  '*RM 399226006 R-102D4',
  '*RI 414493004 R-102CA',
  '*RS 415670009 R-102C9',
  '*ID 399209000 R-102D5',
  '*NP 442581004 R-40AB3',
  '*AC 441752004 P2-00161',
  '*IMF 442593008 R-40ABE',
  '*AX 442580003 R-40AB2',
]);

function abbreviationOf(code: DataSet): string | undefined {
  const view = VIEWS.get(code.text(Tag.CodeValue));
  if (!view) return undefined;
  const modifiers = code
    .items(Tag.ViewModifierCodeSequence)
    .flatMap((item) => MODIFIERS.get(item.text(Tag.CodeValue)) ?? []);
  const base = modifiers.find((modifier) => !modifier.includes('*')) ?? view;
  return modifiers.filter((modifier) => modifier.includes('*')).reduce((name, affix) => affix.replace('*', name), base);
}

/** The frame's laterality, unless its part of the body is unpaired. */
export function readFrameLaterality(groups: FrameGroups): string | undefined {
  const side = groups.find(Tag.FrameAnatomySequence, Tag.FrameLaterality).code(Tag.FrameLaterality);
  return side === 'U' ? undefined : side;
}

/** A mammogram's abbreviation, such as `MLO`; else View Position; else the words of View Code Sequence. */
export function readView(top: DataSet): string | undefined {
  const code = top.item(Tag.ViewCodeSequence);
  return (code && abbreviationOf(code)) ?? top.code(Tag.ViewPosition) ?? code?.text(Tag.CodeMeaning);
}
