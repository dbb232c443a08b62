import { getAddress, hexlify, isAddress, toUtf8Bytes } from "ethers";
import { parse as parseToml } from "smol-toml";
import { z } from "zod";
import { parsePipeline, type Task } from "./dot.js";

const whole = z.union([z.int().nonnegative(), z.string().regex(/^\d+$/)]).transform(BigInt);
const address = z.string().refine((text) => isAddress(text) && getAddress(text) === text, "must be in EIP-55 case");

// The node ignores a key that it does not know. Refusing one here is what catches a misspelling.
const specSchema = z.strictObject({
  type: z.literal("directrequest"),
  schemaVersion: z.literal(1),
  name: z.string(),
  externalJobID: z.guid(),
  evmChainID: whole.transform(Number),
  contractAddress: address,
  requesters: z.array(address).default([]),
  minContractPaymentLinkJuels: whole,
  minIncomingConfirmations: whole.transform(Number),
  observationSource: z.string(),
});

export type JobSpec = z.output<typeof specSchema> & { specId: string; tasks: Task[] };

/** Reads a direct-request job, as the node does when the job is created. */
export function parseJobSpec(toml: string): JobSpec {
  const parsed = specSchema.safeParse(parseToml(toml));
  if (!parsed.success) throw new SyntaxError(`The job is not valid:\n${z.prettifyError(parsed.error)}`);
  const { externalJobID, observationSource } = parsed.data;
  const specId = hexlify(toUtf8Bytes(externalJobID.toLowerCase().replaceAll("-", "")));
  return { ...parsed.data, specId, tasks: parsePipeline(observationSource) };
}
