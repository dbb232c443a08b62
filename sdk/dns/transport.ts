import { setTimeout as sleep } from "node:timers/promises";
import { Flag, Rcode, rcodeName } from "../../core/dns/codes.js";
import { createMessage, EDNS_UDP_BYTES, type Message, type Question } from "../../core/dns/message.js";
import { type Endpoint, formatEndpoint, parseEndpoint } from "./endpoint.js";
import { DnsExchangeError, exchange } from "./exchange.js";

/** No server gave an answer. The message says what each one did. */
export class DnsUnreachableError extends Error {
  override readonly name = "DnsUnreachableError";
  readonly retryable = true;

  /** @param response The last SERVFAIL, REFUSED or the like, if any server sent one. */
  constructor(
    message: string,
    readonly response?: Message,
  ) {
    super(message);
  }
}

export interface TransportOptions {
  /** IP addresses with optional ports: `127.0.0.1:5349`, `[::1]:53`. */
  servers: readonly (string | Endpoint)[];
  /** The wait for one packet in the first round. It doubles in each later round. Default: 1000. */
  packetTimeoutMs?: number;
  /** How often each server is tried. Default: 3. */
  rounds?: number;
  /** Use TCP only. */
  tcp?: boolean;
}

export interface QueryOptions {
  signal?: AbortSignal;
  /** Servers to leave out, from `Transport.servers`. */
  avoid?: ReadonlySet<Endpoint>;
  /** Sets DO and CD: send the signatures, and leave the checking to us. Default: true. */
  dnssec?: boolean;
}

const FIRST_PAUSE_MS = 50;
const MAX_TIMER_MS = 2 ** 31 - 1;

export function positiveOption(name: string, value: number): number {
  if (Number.isInteger(value) && value > 0 && value <= MAX_TIMER_MS) return value;
  throw new RangeError(`${name} must be a whole number from 1 to ${MAX_TIMER_MS}, not ${value}.`);
}

/** Asks a set of equivalent servers, in rounds with back-off. It validates nothing. */
export class Transport {
  /** In the order that they are tried. One that fails moves to the back. */
  servers: readonly Endpoint[];
  private readonly packetTimeoutMs: number;
  private readonly rounds: number;
  private readonly tcp: boolean;

  constructor({ servers, packetTimeoutMs = 1000, rounds = 3, tcp = false }: TransportOptions) {
    if (servers.length === 0) throw new RangeError("servers must list at least one address.");
    this.servers = servers.map(parseEndpoint);
    this.packetTimeoutMs = positiveOption("packetTimeoutMs", packetTimeoutMs);
    this.rounds = positiveOption("rounds", rounds);
    this.tcp = tcp;
  }

  /** Gives a NOERROR or NXDOMAIN response, or throws `DnsUnreachableError`, or the signal's reason. */
  async query(question: Question, options: QueryOptions = {}): Promise<{ response: Message; server: Endpoint }> {
    const { signal, avoid, dnssec = true } = options;
    const query = createMessage({
      flags: dnssec ? Flag.rd | Flag.cd : Flag.rd,
      questions: [question],
      edns: { udpSize: EDNS_UDP_BYTES, version: 0, dnssecOk: dnssec },
    });
    const faults = new Map<Endpoint, string>();
    let refusal: Message | undefined;
    for (let round = 0; round < this.rounds; round++) {
      const timeoutMs = Math.min(this.packetTimeoutMs * 2 ** round, MAX_TIMER_MS);
      if (round > 0)
        await sleep(FIRST_PAUSE_MS * 2 ** round, undefined, { signal }).catch(() => signal?.throwIfAborted());
      for (const server of this.servers.filter((candidate) => !avoid?.has(candidate))) {
        try {
          const response = await exchange(server, query, { timeoutMs, tcp: this.tcp, signal });
          if (response.rcode === Rcode.NOERROR || response.rcode === Rcode.NXDOMAIN) return { response, server };
          refusal = response;
          faults.set(server, `${formatEndpoint(server)} answered ${rcodeName(response.rcode)}`);
        } catch (error) {
          if (!(error instanceof DnsExchangeError)) throw error;
          faults.set(server, error.message);
        }
        this.demote(server);
      }
    }
    throw new DnsUnreachableError(`${[...faults.values()].join("; ") || "no server is left to ask"}.`, refusal);
  }

  demote(server: Endpoint): void {
    this.servers = [...this.servers.filter((other) => other !== server), server];
  }
}
