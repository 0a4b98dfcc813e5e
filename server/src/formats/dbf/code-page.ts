import { isAscii, isUtf8 } from 'node:buffer';
import { hex, quoted } from '../../text/format';
import { canonicalEncoding, UTF8 } from '../../source/encoding';
import { guessCodePage } from '../../source/guess-code-page';
import type { DbfHeader } from './header';

const LANGUAGE_BYTES: Record<string, number[]> = {
  cp437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  cp737: [0x6a],
  cp850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  cp852: [0x1f, 0x22, 0x23, 0x40, 0x64],
  cp857: [0x6b],
  cp860: [0x24],
  cp861: [0x67],
  cp863: [0x1c],
  cp865: [0x08, 0x17, 0x66],
  cp866: [0x26, 0x65],
  cp874: [0x50, 0x7c],
  cp932: [0x13, 0x7b],
  cp936: [0x4d, 0x7a],
  cp949: [0x4e, 0x79],
  cp950: [0x4f, 0x78],
  'windows-1250': [0xc8],
  'windows-1251': [0xc9],
  'windows-1252': [0x03, 0x57, 0x58, 0x59],
  'windows-1253': [0xcb],
  'windows-1254': [0xca],
  'windows-1255': [0x7d],
  'windows-1256': [0x7e],
  'windows-1257': [0xcc],
  macintosh: [0x04],
  maccyrillic: [0x96],
  maccenteuro: [0x97],
  macgreek: [0x98],
};

export interface CodePage {
  encoding: string;
  /** Why the encoding had to be guessed, where that matters. */
  doubt?: string;
}

/** A .cpg file holds a name, or a bare number such as 1252, "ANSI 1251" or 88591. */
function fromCpg(text: string): string | undefined {
  const name = text.replace(/^(ansi|oem|system)? *(?=\d)/i, '');
  const spelled =
    name === '65001'
      ? UTF8
      : /^8859/.test(name)
        ? name.replace(/^8859-?/, 'iso-8859-')
        : /^\d+$/.test(name)
          ? `cp${name}`
          : name.replaceAll(' ', '-');
  try {
    return canonicalEncoding(spelled);
  } catch {
    return undefined;
  }
}

function declaredIn({ languageByte, driver }: DbfHeader): string | undefined {
  const numbered = /^DB(\d{3})/.exec(driver)?.[1];
  if (numbered) return fromCpg(numbered);
  if (driver.startsWith('DBWIN')) return 'windows-1252';
  return Object.keys(LANGUAGE_BYTES).find((encoding) => LANGUAGE_BYTES[encoding].includes(languageByte));
}

/** `text` is some of the table's text, to guess from if nothing names the code page. */
export function codePageOf(header: DbfHeader, cpg: string | undefined, text: Buffer): CodePage {
  const named = cpg ? fromCpg(cpg) : undefined;
  const cpgDoubt = cpg && !named ? `The .cpg file names ${quoted(cpg)}, which is no known code page` : undefined;
  const declared = named ?? declaredIn(header);
  if (declared) return { encoding: declared, doubt: cpgDoubt };
  const encoding = isAscii(text) || isUtf8(text) ? UTF8 : guessCodePage(text);
  if (header.languageByte !== 0)
    return { encoding, doubt: cpgDoubt ?? `The language byte, 0x${hex(header.languageByte)}, is no known code page` };
  return { encoding, doubt: cpgDoubt ?? (encoding === UTF8 ? undefined : 'The table names no code page') };
}
