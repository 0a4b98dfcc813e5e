import { expect } from 'vitest';

/** pandas prints a unit that depends on its version. */
function plainType(type) {
  return type.replace(/^datetime64.*/, 'datetime64');
}

/** R's readers must match to the byte. Arrow's bitmaps depend on where chunks fall, so Python's get a little room. */
export function expectToMatch(reader, projected, measured) {
  expect(projected.columns.map(({ type }) => type)).toEqual(measured.types.split('|').map(plainType));
  const room = reader.startsWith('r-') ? 0 : Math.max(32, 0.002 * measured.bytes);
  expect(Math.abs(projected.bytes.value - measured.bytes)).toBeLessThanOrEqual(room);
  if (measured.sharedBytes === undefined) return;
  expect(Math.abs(projected.sharedBytes.value - measured.sharedBytes)).toBeLessThanOrEqual(
    Math.max(2048, 0.01 * measured.sharedBytes),
  );
}
