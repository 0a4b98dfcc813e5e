import { bytesOfTags, countTags } from '../../profile/column-facts';
import type { ColumnProfile, Distinct } from '../../profile/profile';
import { counted } from '../../text/format';
import type { Part } from '../model';
import { valuesPart } from './arrow-layout';

/** `sys.getsizeof` in 64-bit CPython 3.11. From 3.12, strings are 8 to 16 bytes smaller. */
export const OBJECT_BYTES = {
  float: 24,
  int: 28,
  hugeInt: 36,
  bool: 28,
  none: 16,
  date: 32,
  ascii: 49,
};
const WIDE_HEADER_BYTES = 72;

/** The `str` objects for a column's values, one a row. A string's widest character sets its width. */
export function stringObjectBytes(column: ColumnProfile, isString: (tag: number) => boolean): number {
  let bytes = countTags(column, isString) * OBJECT_BYTES.ascii + bytesOfTags(column, isString);
  column.wide.forEach((wide, kind) => {
    bytes +=
      wide.count * (WIDE_HEADER_BYTES - OBJECT_BYTES.ascii) - wide.bytes + (wide.characters + wide.count) * 2 ** kind;
  });
  return bytes;
}

export function objectParts(rows: number, objectBytes: number, kind: Part['kind'] = 'strings'): Part[] {
  return [
    { ...valuesPart(rows, 8, 'pointers'), kind: 'pointers' },
    { label: 'Python objects', kind, bytes: Math.round(objectBytes), detail: counted(rows, 'object') },
  ];
}

/** The bytes of a column's distinct values, each once. */
export function distinctTextBytes({ count, lengths }: Distinct): number {
  const kept = lengths.reduce((sum, [, strings]) => sum + strings, 0);
  return kept === 0 ? 0 : (lengths.reduce((sum, [length, strings]) => sum + length * strings, 0) * count.value) / kept;
}
