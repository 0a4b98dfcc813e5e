// The hot loops, in AssemblyScript. server/src/kernel/kernel.ts is their TypeScript face.
export { digestColumn, digestValue, tally } from './digest';
export { splitPlainRows } from './rows';
export { defineWord } from './words';
