export interface Block {
  start: number;
  end: number;
}

const MAX_BLOCKS = 512;
const MIN_BLOCKS = 8;

/**
 * One block from each equal stretch of `start`..`end`, with the head and the tail among them.
 * A fixed jitter keeps the blocks out of step with periodic data, and the same on every run.
 */
export function chooseBlocks(start: number, end: number, budget: number, smallestBlock: number): Block[] {
  const count = Math.max(MIN_BLOCKS, Math.min(MAX_BLOCKS, Math.floor(budget / smallestBlock)));
  const stretch = (end - start) / count;
  const length = Math.min(stretch, Math.max(1, budget / count));
  let seed = 0x2545f491;
  return Array.from({ length: count }, (_, index) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const jitter = index === 0 ? 0 : index === count - 1 ? 1 : seed / 2 ** 32;
    const from = start + index * stretch + jitter * (stretch - length);
    return { start: Math.round(from), end: Math.round(from + length) };
  });
}
