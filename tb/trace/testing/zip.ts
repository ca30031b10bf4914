import { gzipSync } from 'node:zlib';

/** A zip archive of deflated members. `statedSize` lets one claim another length. */
export function zip(members: Record<string, string | Buffer>, statedSize: Record<string, number> = {}) {
  const [bodies, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(members)) {
    // A gzip file is the deflated bytes between a header and their checksum and length.
    const packed = gzipSync(content);
    const data = packed.subarray(10, -8);
    const fields = Buffer.alloc(26);
    fields.writeUInt16LE(20, 0);
    fields.writeUInt16LE(8, 4);
    fields.writeUInt32LE(packed.readUInt32LE(packed.length - 8), 10);
    fields.writeUInt32LE(data.length, 14);
    fields.writeUInt32LE(statedSize[name] ?? Buffer.byteLength(content), 18);
    fields.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    bodies.push(Buffer.concat([Buffer.from('PK\x03\x04'), fields, Buffer.from(name), data]));
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\0'), fields, place, Buffer.from(name)]));
    offset += bodies.at(-1)!.length;
  }
  const end = Buffer.from('PK\x05\x06'.padEnd(22, '\0'));
  end.writeUInt16LE(bodies.length, 8);
  end.writeUInt16LE(bodies.length, 10);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, ...directory, end]);
}
