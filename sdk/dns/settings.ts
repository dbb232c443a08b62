import { z } from "zod";
import { parseEndpoint } from "./endpoint.js";

function isEndpoint(text: string): boolean {
  try {
    parseEndpoint(text);
    return true;
  } catch {
    return false;
  }
}

export const dnsServerSetting: z.ZodType<string, string> = z
  .string()
  .refine(isEndpoint, "must be an IP address with an optional port, such as 127.0.0.1:5350 or [::1]:53");
