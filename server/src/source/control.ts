export class Cancelled extends Error {
  constructor() {
    super('Cancelled.');
  }
}

const CANCELLED = 0;
const DONE_BYTES = 1;

/** Progress and cancellation in shared memory, since a busy thread reads no messages. */
export class Control {
  private readonly cells: BigInt64Array;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(16)) {
    this.cells = new BigInt64Array(memory);
  }

  get doneBytes(): number {
    return Number(Atomics.load(this.cells, DONE_BYTES));
  }

  get cancelled(): boolean {
    return Atomics.load(this.cells, CANCELLED) !== 0n;
  }

  cancel(): void {
    Atomics.store(this.cells, CANCELLED, 1n);
  }

  /** Records progress, and throws if the work is no longer wanted. */
  advance(bytes: number): void {
    Atomics.add(this.cells, DONE_BYTES, BigInt(Math.round(bytes)));
    if (this.cancelled) throw new Cancelled();
  }
}
