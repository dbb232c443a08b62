import { keccak256 } from "ethers";
import { fromByteString } from "../../../core/dns/bytes.js";
import type { Snapshot } from "../connection.js";
import { type Name, parentOf } from "../names.js";
import { type Call, SMALL_CALL_GAS } from "../plan.js";
import { type Write, writeOf } from "../resolver-writes.js";
import type { Sentence } from "../warnings.js";
import type { NameState } from "./name-state.js";

function call({ deployment }: Snapshot, description: string, data: string): Call {
  return { description, to: deployment.contracts.registry, data, gas: SMALL_CALL_GAS };
}

/** For the parent's owner. Without `withResolver` the name keeps the resolver that it has, if any. */
export function assign(at: Snapshot, description: string, name: Name, owner: string, withResolver: boolean): Call {
  const registry = at.contracts.registry.interface;
  const [parent, label] = [parentOf(name).node, keccak256(fromByteString(name.labels[0] ?? ""))];
  const data = withResolver
    ? registry.encodeFunctionData("setSubnodeRecord", [parent, label, owner, at.deployment.contracts.resolver, 0])
    : registry.encodeFunctionData("setSubnodeOwner", [parent, label, owner]);
  return call(at, description, data);
}

export function handOver(at: Snapshot, { name, node }: Pick<Name, "name" | "node">, to: string): Call {
  return call(at, `Give ${name} to ${to}.`, at.contracts.registry.interface.encodeFunctionData("setOwner", [node, to]));
}

/** Nothing if the name uses the deployment's resolver already. */
export function useResolver(at: Snapshot, { name, node, resolver }: NameState): Call[] {
  const ours = at.deployment.contracts.resolver;
  const data = at.contracts.registry.interface.encodeFunctionData("setResolver", [node, ours]);
  return resolver === ours ? [] : [call(at, `Keep the records of ${name} in the XNHNS resolver.`, data)];
}

export function leavesResolver({ deployment }: Snapshot, { name, resolver }: NameState): Sentence {
  const other = resolver !== deployment.contracts.resolver && resolver;
  return other && `${name} uses another resolver, ${other}. The records that it has there will stop answering.`;
}

/** The registry keeps only a label's hash. The name record (EIP-181) spells it, so that lists can show it. */
export function spellOut({ contracts }: Snapshot, { name, node }: Name): Write {
  return writeOf(contracts.resolver.interface.encodeFunctionData("setName", [node, name]));
}

export function clearRecords({ contracts }: Snapshot, { node }: Name): Write {
  return writeOf(contracts.resolver.interface.encodeFunctionData("clearRecords", [node]));
}
