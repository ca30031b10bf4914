const CHUNK_BYTES = 1 << 18;

type ArrayType<T> = {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
};

/** Makes zeroed arrays of one length from shared buffers, since a buffer for each would cost more than its use. */
export function pool<T>(Type: ArrayType<T>, length: number): () => T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  let [buffer, used] = [new ArrayBuffer(0), 0];
  return () => {
    if (used + bytes > buffer.byteLength) [buffer, used] = [new ArrayBuffer(Math.max(bytes, CHUNK_BYTES)), 0];
    return new Type(buffer, (used += bytes) - bytes, length);
  };
}
