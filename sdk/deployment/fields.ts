import { z } from "zod";
import { normalizeAddress, normalizeNamespace } from "../../core/claim/index.js";

/** A text field that `read` turns into a value, or refuses with the message that it throws. */
export function textField<Value>(read: (text: string) => Value): z.ZodType<Value, string> {
  return z.string().transform((text, context) => {
    try {
      return read(text);
    } catch (error) {
      context.addIssue({ code: "custom", message: (error as Error).message });
      return z.NEVER;
    }
  });
}

export const addressField: z.ZodType<string, string> = textField(normalizeAddress);
export const namespaceField: z.ZodType<string, string> = textField(normalizeNamespace);
export const urlField: z.ZodType<string, string> = z
  .string()
  .trim()
  .pipe(z.url({ protocol: /^https?$/, error: "must be an http or https URL" }));
export const handshakeNetworkField = z.enum(["main", "testnet", "regtest", "simnet"]);

/** A file or document that is not what its format asks for. */
export class FormatError extends Error {
  override readonly name = "FormatError";
}

/** Checks a versioned document against its schema. The error names `source` and each wrong field. */
export function parseVersioned<Schema extends z.ZodType>(
  schema: Schema,
  version: number,
  value: unknown,
  source: string,
): z.output<Schema> {
  const found = (value as { version?: unknown } | null)?.version;
  if (typeof found === "number" && found > version) {
    throw new FormatError(
      `${source} is in format version ${found}, and this xnhns reads up to ${version}. Upgrade it.`,
    );
  }
  const parsed = schema.safeParse(value, { error: (issue) => (issue.input === undefined ? "is missing" : undefined) });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => `\n  ${path.join(".") || "(top level)"}: ${message}`);
  throw new FormatError(`${source} is not valid:${faults.join("")}`);
}
