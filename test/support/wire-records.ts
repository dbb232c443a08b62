// Resources byte by byte, since hsd's encoder refuses most of the ones that matter to a parser.
// A string holds one byte in each character.

export const sized = (text: string) => String.fromCharCode(text.length) + text;
export const labels = (...parts: string[]) => parts.map(sized).join("");
export const pointer = (offset: number) => String.fromCharCode(0xc0 | (offset >> 8), offset & 0xff);
export const ns = (...parts: string[]) => `\x01${labels(...parts)}\0`;
export const txt = (...strings: string[]) => `\x06${String.fromCharCode(strings.length)}${labels(...strings)}`;
export const ds = `\0\x12\x34\x0d\x02${sized("d".repeat(32))}`;
export const resource = (...records: string[]) => Buffer.from(`\0${records.join("")}`, "latin1");

/** As many copies of `record` after `head` as fit in Handshake's 512 bytes. */
function filled(head: string, record: string) {
  return resource(head, record.repeat(Math.floor((511 - head.length) / record.length)));
}

/** `count` NS records that each reach 127 labels through ten pointers, which is the most that a host can ask for. */
export function dearestHosts(count: number) {
  // An unknown type ends the records, and what they point at lies behind it.
  const start = 2 + 3 * count;
  const hops = Array.from({ length: 9 }, (_, hop) => pointer(start + 2 + 2 * hop)).join("");
  return resource(`\x01${pointer(start)}`.repeat(count), `\x07${hops}${labels(..."_".repeat(127))}\0`);
}

/** The dearest resources known, one for each loop in the contracts. All of them decode. */
export function costlyResources(owner: string): Record<string, Uint8Array> {
  // Each record is 01 c0 02. Read from offset 2 they are also labels, of three bytes each.
  const overlapping = `\x01${pointer(2)}`.repeat(84);
  return {
    "pointers to the longest host": filled(ns(..."_".repeat(127)), `\x01${pointer(2)}`),
    "the same, through ten hops": dearestHosts(79),
    "records that are also each other's labels": filled(`\x01\x02ab\0${overlapping}`, `\x01${pointer(2)}`),
    "pointers to a two-label HIP-5 host": filled(ns("a", "_b"), `\x01${pointer(2)}`),
    "empty hosts": filled("", ns()),
    "empty TXT records": filled("", txt()),
    "empty strings": resource(txt(...Array(255).fill("")), txt(...Array(252).fill(""))),
    "white space": resource(txt(`xnhns${" ".repeat(250)}`, " ".repeat(252))),
    "short claims": filled("", txt("xnhns=._a")),
    "long suffixes": filled("", txt(`xnhns=._${"a".repeat(62)}`)),
    "checksummed claims": filled("", txt(`xnhns=${owner}`)),
  };
}
