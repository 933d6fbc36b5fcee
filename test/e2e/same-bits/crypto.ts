// Stands in for node:crypto, which a page lacks. Two lanes of the FNV-1a hash are enough to tell results apart.
export function createHash() {
  const lanes = Uint32Array.of(0x811c9dc5, 0x01000193);
  const hash = {
    update(content) {
      const { buffer, byteOffset, byteLength } =
        typeof content === 'string' ? new TextEncoder().encode(content) : content;
      for (const byte of new Uint8Array(buffer, byteOffset, byteLength)) {
        lanes[0] = Math.imul(lanes[0] ^ byte, 0x01000193);
        lanes[1] = Math.imul(lanes[1] ^ byte, 0x85ebca6b);
      }
      return hash;
    },
    digest: () => [...lanes].map((lane) => lane.toString(16).padStart(8, '0')).join(''),
  };
  return hash;
}
