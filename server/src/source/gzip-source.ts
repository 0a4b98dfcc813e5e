import { Readable, pipeline } from 'node:stream';
import { createGunzip, type Gunzip } from 'node:zlib';
import { piecewiseReader, type ByteReader, type ByteSource } from './byte-source';

const STREAM_STEP_BYTES = 256 * 1024;
const HEAD_STEP_BYTES = 2048;

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
}

async function* piecesOf(
  reader: ByteReader,
  stepBytes: number,
  onRead?: (bytes: number) => void,
): AsyncGenerator<Buffer> {
  for (;;) {
    const piece = Buffer.allocUnsafe(stepBytes);
    const count = await reader.read(piece);
    if (count === 0) return;
    onRead?.(count);
    yield piece.subarray(0, count);
  }
}

function inflate(pieces: AsyncIterable<Buffer>, chunkSize: number): Gunzip {
  // Errors reach whoever iterates the result.
  return pipeline(Readable.from(pieces, { objectMode: false }), createGunzip({ chunkSize }), () => undefined);
}

/** The inflated bytes. Opening at an offset inflates everything before it. */
export function gzipSource(compressed: ByteSource, onRead?: (compressedBytes: number) => void): ByteSource {
  return {
    size: undefined,
    open(byteOffset: number): ByteReader {
      const stream = inflate(piecesOf(compressed.open(0), STREAM_STEP_BYTES, onRead), STREAM_STEP_BYTES);
      const pieces = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
      let toSkip = byteOffset;
      return piecewiseReader(
        async () => {
          const { value } = await pieces.next();
          const piece = value?.subarray(toSkip);
          toSkip = Math.max(0, toSkip - (value?.length ?? 0));
          return piece;
        },
        () => stream.destroy(),
      );
    },
  };
}

export interface InflatedHead {
  bytes: Buffer;
  /** What the whole stream would inflate to at the head's ratio; undefined if `bytes` is all of it. */
  projectedBytes?: number;
}

export async function inflateHead(compressed: ByteSource, budgetBytes: number): Promise<InflatedHead> {
  // Small steps keep the count of consumed input close to the output seen.
  const stream = inflate(piecesOf(compressed.open(0), HEAD_STEP_BYTES), 16384);
  const pieces: Buffer[] = [];
  let length = 0;
  let ratio = 1;
  return new Promise((resolve, reject) => {
    stream.on('data', (piece: Buffer) => {
      pieces.push(piece);
      length += piece.length;
      ratio = length / Math.max(1, stream.bytesWritten);
      if (length <= budgetBytes) return;
      stream.destroy();
      resolve({ bytes: Buffer.concat(pieces), projectedBytes: Math.max(length, ratio * (compressed.size ?? 0)) });
    });
    stream.on('end', () => resolve({ bytes: Buffer.concat(pieces) }));
    stream.on('error', reject);
  });
}
