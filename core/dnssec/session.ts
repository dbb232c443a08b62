import { Rcode, rcodeName } from "../dns/codes.js";
import { createQuestion, hasFlag, isAbout, type Message, type Question } from "../dns/message.js";
import type { Trust } from "./anchors.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { type FailureReason, type Step, type Subject, ValidationFailure } from "./result.js";
import { collectRRsets, type RRset } from "./rrset.js";
import { type Verified, verifyRRset } from "./verify.js";
import type { Zone } from "./zone.js";
import type { ZoneKey } from "./zone-key.js";

/** Why a question got no response. */
export interface NoResponse {
  reason: Extract<FailureReason, "unreachable" | "server_failure" | "response_missing">;
  detail: string;
}

/** A computation that yields each question it needs answered, and so does no I/O of its own. */
export type Asking<Result> = Generator<Question, Result, Message | NoResponse>;

/** Keeps validated keys between validations that have the same trust. A `Map` will do; expiry is checked on use. */
export interface KeyCache {
  get(key: string): Zone | undefined;
  set(key: string, zone: Zone): unknown;
}

export interface ValidationOptions extends Trust {
  /** Unix seconds. */
  now: number;
  limits?: Partial<Limits>;
  keyCache?: KeyCache;
}

export interface Response {
  message: Message;
  answer: RRset[];
  authority: RRset[];
}

/** The state of one validation: what it has asked, learnt and spent. */
export class Session {
  readonly now: number;
  readonly limits: Limits;
  readonly trace = new Set<Step>();
  /** Holds even what has a TTL of zero, which the shared cache may not. */
  readonly zones = new Map<string, Zone>();
  private readonly responses = new Map<string, Response>();
  private readonly spent = { signatures: 0, nsec3Hashes: 0, aliases: 0, queries: 0 };

  constructor(readonly options: ValidationOptions) {
    if (!Number.isFinite(options.now)) throw new RangeError(`now must be a time in Unix seconds, not ${options.now}.`);
    this.now = Math.floor(options.now);
    this.limits = { ...DEFAULT_LIMITS };
    for (const key of Object.keys(DEFAULT_LIMITS) as (keyof Limits)[]) {
      this.limits[key] = options.limits?.[key] ?? DEFAULT_LIMITS[key];
    }
  }

  spend(what: "nsec3Hashes" | "aliases" | "queries", subject: Subject): void {
    if (++this.spent[what] <= this.limits[what]) return;
    const unit = what === "nsec3Hashes" ? "NSEC3 hashes" : what;
    throw new ValidationFailure("limit_exceeded", subject, `gave up at the limit of ${this.limits[what]} ${unit}.`);
  }

  *ask(subject: Subject): Asking<Response> {
    const key = `${subject.type} ${subject.name.key}`;
    const known = this.responses.get(key);
    if (known) return known;
    this.spend("queries", subject);
    const question = createQuestion(subject.name, subject.type);
    const message = yield question;
    if ("reason" in message) throw new ValidationFailure(message.reason, subject, message.detail);
    const fault = faultOf(message, question);
    if (fault) throw new ValidationFailure("server_failure", subject, fault);
    const response = { message, answer: collectRRsets(message.answer), authority: collectRRsets(message.authority) };
    this.responses.set(key, response);
    return response;
  }

  verify(rrset: RRset, keys: readonly ZoneKey[]): Verified {
    const allowed = Math.min(this.limits.signaturesPerRRset, this.limits.signatures - this.spent.signatures);
    const verification = verifyRRset(rrset, keys, this.now, allowed);
    this.spent.signatures += verification.checks;
    if (!verification.valid) throw new ValidationFailure(verification.reason, rrset, verification.detail);
    return verification;
  }
}

function faultOf(message: Message, question: Question): string | undefined {
  if (message.rcode !== Rcode.NOERROR && message.rcode !== Rcode.NXDOMAIN) {
    return `the server answered ${rcodeName(message.rcode)}.`;
  }
  if (!isAbout(message, question)) return "the response is to another question.";
  return hasFlag(message, "tc") ? "the response is truncated." : undefined;
}
