import { lookup as lookUpHost } from "node:dns/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parseType, RRType } from "../../core/dns/codes.js";
import { DnsName } from "../../core/dns/name.js";
import { HANDSHAKE_ROOT, ICANN_ROOT, TRUST_POLICIES, type TrustPolicy } from "../../core/dnssec/anchors.js";
import { readDevnetInfo } from "../../deploy/devnet/info.js";
import { parseDuration } from "../../sdk/client/units.js";
import { readAnchorFile } from "../../sdk/dns/anchor-file.js";
import { type Endpoint, splitHostPort } from "../../sdk/dns/endpoint.js";
import { type Lookup, Resolver } from "../../sdk/dns/resolver.js";
import { lookupToJson, lookupToText } from "../dig/output.js";
import { CliError, ExitCode } from "../exit.js";

const ROOTS = { handshake: HANDSHAKE_ROOT, icann: ICANN_ROOT, none: [] };
const EXIT_CODES = {
  secure: ExitCode.ok,
  insecure: ExitCode.ok,
  bogus: ExitCode.failed,
  indeterminate: ExitCode.couldNotTell,
};

interface DigOptions {
  server?: string[];
  dir?: string;
  root: keyof typeof ROOTS;
  anchor?: string[];
  policy: TrustPolicy;
  timeout: number;
  tcp?: boolean;
  trace?: boolean;
  json?: boolean;
}

const HELP = `
Exit codes: 0 secure or insecure (NXDOMAIN too), 1 bogus, 2 a wrong argument or file, 3 indeterminate.

Examples:
  xnhns dig mytld DS --server 127.0.0.1:5349 --trace
  xnhns dig www.mytld --server 127.0.0.1:5300 --anchor mytld.ds --json`;

const collect = (value: string, values: string[] = []): string[] => [...values, value];

/** A bare number is seconds, as it is for dig. */
function parseSeconds(text: string): number {
  const seconds = Number.isNaN(Number(text)) ? parseDuration(text) : Number(text);
  if (seconds >= 0.001 && seconds <= 3600) return seconds;
  throw new InvalidArgumentError("Give a time of up to an hour, such as 30s.");
}

/** Handshake names are often written `name/` or `.name`. */
function parseName(text: string): DnsName {
  return DnsName.from(text.trim().replace(/^\.(?=[^.])|(?<=.)\/$/g, ""));
}

async function findServers({ server, dir }: DigOptions): Promise<Endpoint[]> {
  const named = dir === undefined ? server : [readDevnetInfo(dir).hsdDns];
  if (!named)
    throw new CliError("Name a server with --server <host:port>, or a devnet with --dir <dir>.", ExitCode.usage);
  const found = named.map(splitHostPort).map(async ({ host, port }) => {
    const addresses = await lookUpHost(host, { all: true }).catch((cause) => {
      throw new CliError(`Cannot find the address of the server ${host}.`, ExitCode.couldNotTell, { cause });
    });
    return addresses.map(({ address }) => ({ host: address, port }));
  });
  return (await Promise.all(found)).flat();
}

function notesOn({ security, trace }: Lookup, root: DigOptions["root"]): string[] {
  if (!trace.some((step) => step.detail.startsWith("root trust anchor"))) return [];
  const last = trace.at(-1);
  if (security !== "secure" && last?.security !== "secure" && last?.name.depth === 0 && last.type === RRType.DNSKEY) {
    return [`The chain starts at the ${root} root. For a server of another root or zone, use --root or --anchor.`];
  }
  if (security !== "secure" || root !== "handshake") return [];
  return ["Anyone can sign as the Handshake root, so trust this only as far as the server and the path to it."];
}

async function dig(typedName: string, typedType: string, options: DigOptions): Promise<void> {
  const question = { name: parseName(typedName), type: parseType(typedType) };
  const anchors = (await Promise.all((options.anchor ?? []).map(readAnchorFile))).flat();
  const resolver = new Resolver({
    servers: await findServers(options),
    anchors,
    root: ROOTS[options.root],
    policy: options.policy,
    tcp: options.tcp,
    timeoutMs: Math.round(options.timeout * 1000),
    packetTimeoutMs: Math.ceil(options.timeout * 100),
  });
  const lookup = await resolver.resolve(question.name, question.type);
  const notes = notesOn(lookup, options.root);
  const trace = options.trace === true;
  console.log(
    options.json
      ? JSON.stringify(lookupToJson(question, lookup, notes, trace), null, 2)
      : lookupToText(lookup, notes, trace),
  );
  process.exitCode = EXIT_CODES[lookup.security];
}

export function define(command: Command): void {
  command
    .description("look up DNS records and validate them with DNSSEC")
    .argument("<name>", "the name to look up")
    .argument("[type]", "the type of record", "A")
    .option("--server <host:port>", "the server to ask; may be repeated", collect)
    .addOption(new Option("--dir <dir>", "ask the root server of the devnet that runs there").conflicts("server"))
    .addOption(new Option("--root <root>", "the root to trust").choices(Object.keys(ROOTS)).default("handshake"))
    .option("--anchor <file>", "trust the DS or DNSKEY records in this file; may be repeated", collect)
    .addOption(
      new Option("--policy <policy>", "which anchors come first").choices(TRUST_POLICIES).default("local-first"),
    )
    .option("--timeout <duration>", "give up after this long, such as 30s", parseSeconds, 10)
    .option("--tcp", "use TCP only")
    .option("--trace", "show each link of the chain of trust")
    .option("--json", "print parsed records as JSON")
    .addHelpText("after", HELP)
    .action(dig);
}
