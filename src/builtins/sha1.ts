const BLOCK_BYTES = 64;
const BLOCKS_BETWEEN_CHECKS = 4096;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** SHA-1 of a text's UTF-8, in hexadecimal, after "Secure Hash Standard". Web Crypto's digest is asynchronous. */
export function sha1(text: string, checkTime: () => void): string {
  const message = new TextEncoder().encode(text);
  const padded = new Uint8Array(Math.ceil((message.length + 9) / BLOCK_BYTES) * BLOCK_BYTES);
  const view = new DataView(padded.buffer);
  padded.set(message);
  padded[message.length] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(message.length * 8));

  const state = Uint32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0);
  const words = new Int32Array(80);
  for (let block = 0; block * BLOCK_BYTES < padded.length; block++) {
    if ((block + 1) % BLOCKS_BETWEEN_CHECKS === 0) checkTime();
    let [a, b, c, d, e] = state;
    for (let t = 0; t < words.length; t++) {
      words[t] =
        t < 16
          ? view.getInt32(block * BLOCK_BYTES + t * 4)
          : rotate(words[t - 3] ^ words[t - 8] ^ words[t - 14] ^ words[t - 16], 1);
      [a, b, c, d, e] = [(rotate(a, 5) + mix(t, b, c, d) + e + words[t]) | 0, a, rotate(b, 30), c, d];
    }
    [a, b, c, d, e].forEach((word, at) => (state[at] += word));
  }
  return Array.from(state, (word) => word.toString(16).padStart(8, '0')).join('');
}

/** The function of step `t`, plus its constant. */
function mix(t: number, b: number, c: number, d: number): number {
  if (t < 20) return ((b & c) | (~b & d)) + 0x5a827999;
  if (t < 40) return (b ^ c ^ d) + 0x6ed9eba1;
  if (t < 60) return ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc;
  return (b ^ c ^ d) + 0xca62c1d6;
}
