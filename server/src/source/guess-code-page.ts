import type * as Chardet from 'chardet';
import { canonicalEncoding, decode } from './encoding';

const WESTERN = ['windows-1252', 'macintosh', 'cp850', 'iso-8859-1'];
const OTHER_LATIN = /^(ISO-8859-[29]|windows-125[04])$/;
const OTHER_SCRIPTS = /^(windows-125[1356]|KOI8-R|ISO-8859-[5678]|Shift_JIS|EUC-|Big5|GB18030)/;
const SUPERSETS: Record<string, string | undefined> = { 'ISO-8859-9': 'windows-1254' };

function decodes(bytes: Buffer, encoding: string): boolean {
  return !decode(bytes, encoding).slice(0, -1).includes('\ufffd');
}

function isMostlyLetters(text: string): boolean {
  const beyondAscii = text.replace(/[ -~]/g, '');
  return beyondAscii.replace(/[^\p{L}\p{M}、。]|[\uff61-\uff9f]/gu, '').length >= 0.8 * beyondAscii.length;
}

/** The Western page under which most of the unknown bytes are letters or apostrophes within words. */
function westernPage(words: Buffer): string {
  const plausibility = (encoding: string): number =>
    decode(words, encoding).match(
      /(?<=[A-Za-z])[àáâãäåçèéêëíîïñóôõöøúüß]|[àáâçéèíñóöüÄÅÉÖÜØ](?=[a-z])|(?<=[A-Za-z])’(?=[a-z])|[£€°“”–—]/g,
    )?.length ?? 0;
  const usable = WESTERN.filter((encoding) => decodes(words, encoding));
  // The others must be clearly better than the usual one.
  return usable.find((encoding, at) => at > 0 && plausibility(encoding) > 2 * plausibility(usable[0]) + 1) ?? usable[0];
}

/** Guesses a code page from text that is not UTF-8. */
export function guessCodePage(bytes: Buffer): string {
  const stretches = bytes.toString('latin1').match(/[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff ]*/g) ?? [];
  const text = `${stretches.slice(0, 2000).join(' ')} `;
  const words = Buffer.from(text, 'latin1');
  const high = text.replace(/[^\x80-\xff]/g, '');
  // Accented letters stand alone among ASCII ones; other scripts come in runs, with many different bytes.
  const latin = (text.match(/[\x80-\xff]{3,}/g) ?? []).join('').length < high.length / 3 || new Set(high).size < 7;
  if (latin && high.length < 40) return westernPage(words);

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only for legacy files
  const { analyse } = require('chardet') as typeof Chardet;
  const matches = analyse(words).filter(
    ({ name }) =>
      (latin ? /^(ISO-8859-[129]|windows-125[024])$/ : OTHER_SCRIPTS).test(name) &&
      decodes(words, name) &&
      isMostlyLetters(decode(words, name)),
  );
  const best = matches.at(0);
  if (!best || best.confidence < (latin ? 30 : high.length < 24 ? 11 : 5) || (latin && !OTHER_LATIN.test(best.name)))
    return westernPage(words);
  return canonicalEncoding(SUPERSETS[best.name] ?? best.name);
}
