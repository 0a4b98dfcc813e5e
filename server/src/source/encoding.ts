import { isAscii } from 'node:buffer';
import type * as Iconv from 'iconv-lite';
import { piecewiseReader, type ByteReader } from './byte-source';
import { InputError } from './input-error';

export const UTF8 = 'utf-8';

const ALIASES: [RegExp, string][] = [
  [/^(utf-?8(-?bom|-sig)?|(us-)?ascii)$/, UTF8],
  [/^(utf-?16|ucs-?2)-?(le)?$/, 'utf-16le'],
  [/^(utf-?16|ucs-?2)-?be$/, 'utf-16be'],
  [/^(latin-?1|iso-?8859-?1)$/, 'iso-8859-1'],
  [/^(?:cp|windows)-?(125\d)$/, 'windows-$1'],
  [/^(shift[-_]?jis|sjis)$/, 'cp932'],
];

/** Loaded on first use: most files are UTF-8, and every thread would pay for the tables. */
function iconv(): typeof Iconv {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('iconv-lite') as typeof Iconv;
}

/** One spelling for each encoding, which R, Python and iconv-lite all accept. */
export function canonicalEncoding(name: string): string {
  const lower = name.toLowerCase();
  const alias = ALIASES.find(([pattern]) => pattern.test(lower));
  if (alias) return lower.replace(...alias);
  // The rest of what iconv-lite knows does not keep ASCII as it is.
  if (/^[\w-]+$/.test(lower) && iconv().encodingExists(lower) && encode('a,+\n', lower).toString() === 'a,+\n')
    return lower;
  throw new InputError(`Unknown or unsupported encoding "${name}".`);
}

export function isUtf16(encoding: string): boolean {
  return encoding.startsWith('utf-16');
}

/** The Western code pages, which R can mark as Latin-1 and hold at one byte a character. */
export function isLatin1(encoding: string): boolean {
  return encoding === 'windows-1252' || encoding === 'iso-8859-1';
}

export function decode(bytes: Buffer, encoding: string): string {
  return encoding === UTF8 ? bytes.toString() : iconv().decode(bytes, encoding, { stripBOM: false });
}

export function encode(text: string, encoding: string): Buffer {
  return encoding === UTF8 ? Buffer.from(text) : iconv().encode(text, encoding);
}

/** The scanner sees UTF-8 only; other encodings are converted on the way in. */
export function asUtf8(reader: ByteReader, encoding: string): ByteReader {
  if (encoding === UTF8) return reader;
  const decoder = iconv().getDecoder(encoding, { stripBOM: false });
  const raw = Buffer.allocUnsafe(16384);
  let ended = false;
  let held = '';
  return piecewiseReader(
    async () => {
      if (ended) return undefined;
      const count = await reader.read(raw);
      ended = count === 0;
      const text = held + (ended ? (decoder.end() ?? '') : decoder.write(raw.subarray(0, count)));
      // Half a surrogate pair waits for its other half.
      held = !ended && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      return Buffer.from(text.slice(0, text.length - held.length));
    },
    () => reader.close?.(),
  );
}

/** How many bytes of the file a stretch of converted text came from. */
export function sourceLength(utf8: Buffer, encoding: string): number {
  if (encoding === UTF8) return utf8.length;
  if (isAscii(utf8)) return utf8.length * (isUtf16(encoding) ? 2 : 1);
  const text = utf8.toString();
  if (isUtf16(encoding)) return text.length * 2;
  // A replacement character stands for one undecodable byte.
  return encode(text.replaceAll('\ufffd', '?'), encoding).length;
}
