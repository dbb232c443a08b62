import { isMetaType, parseType, RRType } from "../dns/codes.js";
import { DnsFormatError } from "../dns/errors.js";
import { isAbout, type Message } from "../dns/message.js";
import { DnsName } from "../dns/name.js";
import { AnswerWalk } from "./answer.js";
import { type Subject, type Validation, ValidationFailure } from "./result.js";
import { type Asking, type NoResponse, Session, type ValidationOptions } from "./session.js";

function toFailure(error: unknown, subject: Subject): ValidationFailure {
  if (error instanceof ValidationFailure) return error;
  if (error instanceof DnsFormatError) return new ValidationFailure("malformed", subject, `${error.message}.`);
  throw error;
}

/**
 * Validates one question over any transport. It yields each question that it needs, starting with this one, and
 * takes the response to a query that had the DO and CD bits set.
 */
export function* validation(
  name: string | DnsName,
  type: string | number,
  options: ValidationOptions,
): Asking<Validation> {
  const subject = { name: DnsName.from(name), type: parseType(type) };
  const session = new Session(options);
  let response: Message | undefined;
  try {
    if (subject.type !== RRType.ANY && isMetaType(subject.type)) {
      throw new ValidationFailure("unsupported_question", subject, "this is not a type of record that a zone holds.");
    }
    const first = yield* session.ask(subject);
    response = first.message;
    if (subject.type === RRType.RRSIG) {
      throw new ValidationFailure("unsupported_question", subject, "signatures are not signed. Ask for their type.");
    }
    return { ...(yield* new AnswerWalk(session).follow(subject, first)), response };
  } catch (error) {
    const { security, reason, message, detail, subject: failed } = toFailure(error, subject);
    const trace = [...session.trace, { name: failed.name, type: failed.type, security, detail }];
    return { security, reason, message, trace, response };
  }
}

const MISSING: NoResponse = {
  reason: "response_missing",
  detail: "the chain needs this response, and was not given it.",
};

/** Validates one question from responses already at hand: its own, and those for each DS and DNSKEY on the way. */
export function validate(
  name: string | DnsName,
  type: string | number,
  responses: readonly Message[],
  options: ValidationOptions,
): Validation {
  const steps = validation(name, type, options);
  let step = steps.next();
  while (!step.done) {
    const question = step.value;
    step = steps.next(responses.find((response) => isAbout(response, question)) ?? MISSING);
  }
  return step.value;
}
