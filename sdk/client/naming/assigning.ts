import { InvalidNameError } from "../../../core/claim/index.js";
import { ETH_COIN_TYPE } from "../coins.js";
import type { Connection } from "../connection.js";
import { RefusedError } from "../errors.js";
import { type Name, parentOf } from "../names.js";
import { type Call, makePlan, type Plan } from "../plan.js";
import { readEach } from "../read-each.js";
import { writeCalls, writeOf } from "../resolver-writes.js";
import { ethersWarning, type Sentence } from "../warnings.js";
import { describeTaken, NameReader, type NameState, requireControl } from "./name-state.js";
import { assign, clearRecords, handOver, spellOut } from "./registry-calls.js";
import { passTwin } from "./twins.js";

/** The name as it is now, and the owner of its parent, for whom the account must act. */
async function readChild(reader: NameReader, name: Name, account: string): Promise<[NameState, string]> {
  if (name.labels.length === 0)
    throw new InvalidNameError(`${name.name} is a TLD. Name one under it, as in www.${name.name}.`);
  const [state, parent] = await Promise.all([reader.read(name), reader.read(parentOf(name))]);
  return [state, await requireControl(reader.at, parent, account)];
}

function refuseIfSold(state: NameState): void {
  if (state.kind === "sold") throw new RefusedError(`${describeTaken(state)}.`, "name_taken");
}

/** Assigns each name to its parent's owner. A name that is new gets no resolver, so it answers as it did before. */
export async function reserveCalls(
  reader: NameReader,
  names: Name[],
  account: string,
): Promise<{ calls: Call[]; warnings: Sentence[] }> {
  const { at } = reader;
  const distinct = [...new Map(names.map((name) => [name.node, name])).values()];
  const found = await readEach(distinct, async (name) => {
    const [state, holder] = await readChild(reader, name, account);
    if (state.owner !== holder) refuseIfSold(state);
    return {
      due: state.owner === holder ? [] : [{ name, holder, owner: state.owner }],
      twin: await passTwin(reader, state, holder, holder),
    };
  });
  const due = found.flatMap(({ due }) => due);
  const spellings = due.map(({ name }) => spellOut(at, name));
  return {
    calls: [
      ...found.flatMap(({ twin }) => twin.calls),
      ...due.map(({ name, holder }) => assign(at, `Reserve ${name.name} for ${holder}.`, name, holder, false)),
      ...writeCalls(at, "Spell the reserved names on chain, so that lists can show them", spellings),
    ],
    warnings: [
      ...due.map(({ name, owner }) => owner && `This takes ${name.name} from ${owner}. Its records stay.`),
      ...found.flatMap(({ twin }) => twin.warnings),
    ],
  };
}

/** Only a name's owner can write its records, so the giver holds it until it resolves to `to`. */
export async function planGift(connection: Connection, name: Name, to: string): Promise<Plan> {
  const [at, account] = await Promise.all([connection.snapshot(), connection.account()]);
  const reader = new NameReader(at);
  const [state, holder] = await readChild(reader, name, account);
  if (state.owner !== to) refuseIfSold(state);
  const twin = await passTwin(reader, state, holder, to);
  if (state.owner === to) return makePlan(connection, twin.calls, twin.warnings);

  const resolver = at.contracts.resolver.interface;
  const ready = state.owner === holder && state.resolver === at.deployment.contracts.resolver;
  const writes = [
    ...(state.owner ? [clearRecords(at, name)] : []),
    writeOf(resolver.encodeFunctionData("setAddr(bytes32,uint256,bytes)", [name.node, ETH_COIN_TYPE, to])),
    spellOut(at, name),
  ];
  const calls = [
    ...twin.calls,
    ...(ready ? [] : [assign(at, `Set up ${name.name}.`, name, holder, true)]),
    ...writeCalls(at, `Point ${name.name} at ${to}`, writes),
    ...(to === holder ? [] : [handOver(at, name, to)]),
  ];
  return makePlan(connection, calls, [
    state.owner === holder && `This removes any records that ${name.name} has. A transfer would keep them.`,
    state.owner && state.owner !== holder && `This takes ${name.name} from ${state.owner}, and removes its records.`,
    ...twin.warnings,
    ethersWarning(name.name),
  ]);
}
