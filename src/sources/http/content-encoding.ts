import { constants, isUtf8 } from 'node:buffer';
import { brotliDecompressSync, inflateRawSync, unzipSync } from 'node:zlib';

const MOST_ENCODINGS = 5;

function decompressorFor(encoding: string, body: Buffer): typeof unzipSync | undefined {
  if (encoding === 'br') return brotliDecompressSync;
  // Some servers send `deflate` without the header of zlib or gzip.
  if (encoding === 'deflate' && (body[0] ?? 0) % 16 !== 8 && body[0] !== 0x1f) return inflateRawSync;
  return ['gzip', 'x-gzip', 'deflate'].includes(encoding) ? unzipSync : undefined;
}

/** Undoes each `Content-Encoding`, the last one first. Undefined if any step gives more than `limit` bytes. */
export function decompressed(body: Buffer, header: readonly string[], limit: number): Buffer | undefined {
  const encodings = (
    header
      .join()
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  ).filter((name) => name !== 'identity');
  if (encodings.length > MOST_ENCODINGS) throw new Error(`the response has more than ${MOST_ENCODINGS} encodings`);
  let bytes = body;
  for (const encoding of encodings.toReversed()) {
    const decompress = decompressorFor(encoding, bytes);
    // Servers put labels such as `utf-8` or `none` on plain text.
    if (!decompress && !isUtf8(bytes)) throw new Error(`oaspipe cannot read the content encoding \`${encoding}\``);
    try {
      bytes = decompress?.(bytes, { maxOutputLength: Math.min(limit, constants.MAX_LENGTH) }) ?? bytes;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
      throw new Error(`the response is labelled \`${encoding}\`, but is cut off or damaged`);
    }
  }
  return bytes;
}
