const RESERVED = new Set(
  'if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ NA_complex_'.split(
    ' ',
  ),
);

/** R's `make.names` in a UTF-8 locale. */
export function makeName(name: string): string {
  const started = /^(\p{L}|\.(?!\d))/u.test(name) ? name : `X${name}`;
  const valid = started.replace(/[^\p{Alphabetic}\p{Nd}._]/gu, '.');
  return RESERVED.has(valid) ? `${valid}.` : valid;
}

/** Adds .1, .2 to repeats, passing over names that are taken. Positions in `order` choose first. */
export function makeUnique(names: string[], order: number[] = names.map((_, index) => index)): string[] {
  const taken = new Set(names);
  const nextSuffix = new Map<string, number>();
  const unique = [...names];
  for (const index of order) {
    const name = names[index];
    let suffix = nextSuffix.get(name) ?? 0;
    if (suffix > 0) {
      while (taken.has(`${name}.${suffix}`)) suffix++;
      taken.add((unique[index] = `${name}.${suffix}`));
    }
    nextSuffix.set(name, suffix + 1);
  }
  return unique;
}

/** `make.names(unique = TRUE)`: names that were valid already keep their spelling first. */
export function syntacticNames(names: string[]): string[] {
  const valid = names.map(makeName);
  const changed = (index: number): number => Number(valid[index] !== names[index]);
  return makeUnique(
    valid,
    names.map((_, index) => index).sort((a, b) => changed(a) - changed(b)),
  );
}

/** The "unique" repair of vctrs: empty and repeated names get their position. */
export function tidyNames(names: string[]): string[] {
  const stems = names.map((name) => name.replace(/(\.\.\.\d+)+$|^\.\.(\.|\d+)$/, ''));
  const uses = new Map<string, number>();
  for (const stem of stems) uses.set(stem, (uses.get(stem) ?? 0) + 1);
  return stems.map((stem, index) => (stem === '' || uses.get(stem) !== 1 ? `${stem}...${index + 1}` : stem));
}
