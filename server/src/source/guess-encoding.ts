import { canonicalEncoding, decode, isUtf16, UTF8 } from './encoding';
import { guessCodePage } from './guess-code-page';
import { InputError } from './input-error';
import { sequenceLength } from './utf8';

export interface EncodingGuess {
  encoding: string;
  markBytes: number;
  /** Nothing in a file names its legacy code page. */
  guessed: boolean;
}

const MARKS: [string, string][] = [
  ['efbbbf', UTF8],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const SIGNATURES: [RegExp, string][] = [
  [/^504b0304/, 'a ZIP archive, such as an Excel workbook'],
  [/^d0cf11e0/, 'an old Excel or Office document'],
  [/^50415231(15|00)/, 'a Parquet file'],
  [/^255044462d/, 'a PDF document'],
  [/^(89504e47|ffd8ff|474946383[79]61)/, 'an image'],
  [/^53514c69746520666f726d6174203300/, 'an SQLite database'],
  [/^(425a683\d314159|fd377a585a|28b52ffd)/, 'compressed with something other than gzip'],
  [/^(fffe0000|0000feff)/, 'UTF-32 text'],
];

/** Unmarked UTF-16 shows in its ASCII characters: zero bytes on one side of each pair. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at & 1]++;
  const [even, odd] = zeros;
  const most = Math.max(even, odd);
  if (most < Math.max(3, head.length / 40) || Math.min(even, odd) > most / 4) return undefined;
  const encoding = odd > even ? 'utf-16le' : 'utf-16be';
  const lineFeeds = head.filter((byte) => byte === 0x0a).length;
  const breaks = decode(head, encoding).split('\n').length - 1;
  return most > head.length / 3 || breaks > lineFeeds / 2 ? encoding : undefined;
}

function looksLegacy(head: Buffer): boolean {
  let balance = 0;
  for (let at = 0; at < head.length;) {
    const length = sequenceLength(head, at, head.length);
    // A character that the end of the head cuts in two says nothing.
    if (length === 0 && head[at] >= 0xc2 && head.length > 4096 && at >= head.length - 3) break;
    if (length !== 1) balance += length === 0 ? 1 : -2;
    at += length || 1;
  }
  return balance > 0;
}

function refuseBinary(head: Buffer, encoding: string): void {
  const hex = head.toString('hex', 0, 16);
  const signature = SIGNATURES.find(([pattern]) => pattern.test(hex));
  if (signature) throw new InputError(`This is ${signature[1]}, not a text table that LoadLens reads.`);
  const text = isUtf16(encoding) ? decode(head, encoding) : head.toString('latin1');
  /* eslint-disable no-control-regex */
  // Any one control character may be the delimiter, so the sign of binary data is their variety.
  const controls = text.match(/[\x01-\x08\x0e-\x1f]/g) ?? [];
  const nuls = text.replace(/[^\x00]/g, '').length;
  /* eslint-enable no-control-regex */
  const varied = new Set(controls).size >= 5 && controls.length > text.length / 50;
  if (varied || (nuls > text.length / 3 && nuls > 8 && !/^[^\0]+\n[^\0]+\n/.test(text))) {
    throw new InputError('This is a binary file, not a text table.');
  }
}

export function guessEncoding(head: Buffer, chosen?: string): EncodingGuess {
  const mark = MARKS.find(([hex]) => head.toString('hex', 0, 3).startsWith(hex));
  const known = chosen ? canonicalEncoding(chosen) : (mark?.[1] ?? unmarkedUtf16(head));
  refuseBinary(head, known ?? UTF8);
  if (known) return { encoding: known, markBytes: mark?.[1] === known ? mark[0].length / 2 : 0, guessed: false };
  const guessed = looksLegacy(head);
  return { encoding: guessed ? guessCodePage(head) : UTF8, markBytes: 0, guessed };
}
