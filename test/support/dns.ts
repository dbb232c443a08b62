import { ZONE_PREAMBLE } from "../../deploy/devnet/signed-zone.js";
import { StaticZone } from "../../deploy/devnet/signed-zone-answers.js";
import { generateKey, type SigningKey } from "../../deploy/devnet/signed-zone-key.js";
import { type Nsec3Options, signZone } from "../../deploy/devnet/signed-zone-signer.js";
import {
  createMessage,
  createQuestion,
  DnsName,
  dsAnchor,
  Flag,
  type Message,
  parseType,
  parseZone,
  type ValidationOptions,
  validation,
} from "../../sdk/dns/index.js";

/** Time-outs that a loaded machine does not reach. */
export const PATIENT = { packetTimeoutMs: 20_000, timeoutMs: 60_000 };

export const NOW = 1_800_000_000;
export const AROUND_NOW = { inception: NOW - 1000, expiration: NOW + 1000 };

/** A zone that is signed around `NOW`, and answers in memory. */
export function memoryZone(origin: string, text = "", options: { key?: SigningKey; nsec3?: Nsec3Options } = {}) {
  const name = DnsName.from(origin);
  const key = options.key ?? generateKey(name);
  const records = signZone(parseZone(ZONE_PREAMBLE + text, name), { key, validity: AROUND_NOW, nsec3: options.nsec3 });
  const zone = new StaticZone(name, records);
  function respond(owner: string | DnsName, type: string | number): Message {
    const question = createQuestion(DnsName.from(owner), parseType(type));
    const reply = zone.answer(question);
    return createMessage({ ...reply, flags: Flag.qr | (reply.flags ?? 0), questions: [question] });
  }
  return { name, key, records, respond, anchors: [dsAnchor(name, key.dnskey.toDs())] };
}

/** Validates at `NOW`, with `respond` as the server. */
export function validateWith(
  respond: (name: DnsName, type: number) => Message,
  name: string,
  type: string,
  options: Partial<ValidationOptions>,
) {
  const steps = validation(name, type, { now: NOW, ...options });
  let step = steps.next();
  while (!step.done) step = steps.next(respond(step.value.name, step.value.type));
  return step.value;
}
