// Packs a TD0 image with Teledisk's advanced compression, which no Debian tool writes. libdsk can read
// it, so it checks this encoder, and the encoder makes samples for our decoder.
const SYMBOLS = 314;
const NODES = 2 * SYMBOLS - 1;
const HEADER_SIZE = 12;

/** An adaptive Huffman code. `nodes` is sorted by weight; a node has a symbol, or the place of two children. */
class AdaptiveCode {
  constructor() {
    this.build(Array.from({ length: SYMBOLS }, (_, symbol) => ({ weight: 1, symbol })));
  }

  build(leaves) {
    this.nodes = leaves;
    for (let children = 0; this.nodes.length < NODES; children += 2) {
      const weight = this.nodes[children].weight + this.nodes[children + 1].weight;
      this.nodes.splice(this.nodes.findLastIndex((node) => node.weight <= weight) + 1, 0, {
        weight,
        children,
      });
    }
    this.parents = [];
    this.places = [];
    this.nodes.forEach((_, place) => this.link(place));
  }

  link(place) {
    const { symbol, children } = this.nodes[place];
    if (symbol === undefined) this.parents[children] = this.parents[children + 1] = place;
    else this.places[symbol] = place;
  }

  encode(symbol) {
    let bits = "";
    for (let place = this.places[symbol]; place < NODES - 1; place = this.parents[place])
      bits = (place & 1) + bits;
    if (this.nodes[NODES - 1].weight === 0x8000) {
      const leaves = this.nodes.filter((node) => node.symbol !== undefined);
      this.build(leaves.map((leaf) => ({ ...leaf, weight: (leaf.weight + 1) >> 1 })));
    }
    for (let place = this.places[symbol]; place !== undefined; place = this.parents[place]) {
      const node = this.nodes[place];
      const from = place;
      node.weight++;
      while (this.nodes[place + 1]?.weight < node.weight) place++;
      this.nodes[from] = this.nodes[place];
      this.nodes[place] = node;
      this.link(from);
      this.link(place);
    }
    return bits;
  }
}

const binary = (value, width) => value.toString(2).padStart(width, "0");

const DISTANCE_CODES = [];
for (let width = 3, code = 0; width <= 8; width++, code *= 2) {
  for (let i = 0; i < [1, 3, 8, 12, 24, 16][width - 3]; i++) DISTANCE_CODES.push(binary(code++, width));
}

export function packTeledisk(plain) {
  const header = Buffer.from(plain.subarray(0, HEADER_SIZE));
  header.write("td");
  let crc = 0;
  for (const byte of header.subarray(0, 10)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0xa097 : 0)) & 0xffff;
  }
  header.writeUInt16LE(crc, 10);

  const body = plain.subarray(HEADER_SIZE);
  const code = new AdaptiveCode();
  const lastSeen = new Map();
  let bits = "";
  for (let position = 0; position < body.length;) {
    const key = body.toString("latin1", position, position + 3);
    const distance = position - (lastSeen.get(key) ?? -Infinity);
    lastSeen.set(key, position);
    let length = 0;
    while (
      distance <= 4000 &&
      length < 60 &&
      position + length < body.length &&
      body[position + length] === body[position + length - distance]
    ) {
      length++;
    }
    if (length < 3) {
      bits += code.encode(body[position++]);
    } else {
      bits +=
        code.encode(253 + length) + DISTANCE_CODES[(distance - 1) >> 6] + binary((distance - 1) & 63, 6);
      position += length;
    }
  }
  const bytes = bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, "0"), 2));
  return Buffer.concat([header, Buffer.from(bytes), Buffer.alloc(4)]);
}
