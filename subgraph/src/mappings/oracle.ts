import { Address, BigInt, Bytes, dataSource, ethereum } from "@graphprotocol/graph-ts";
import {
  RecordVoided,
  RegistrarSet,
  RequestClosed,
  RequestOpened,
  RequestProven,
  Voted,
} from "../../generated/Oracle/XNHNSOracle";
import { OracleRequest, Registrar, Tld, Vote } from "../../generated/schema";
import { Registrar as RegistrarSource } from "../../generated/templates";
import { accountOf } from "../state/accounts";
import { tldEvent } from "../state/history";
import { eventId } from "../state/ids";
import { learnLabel } from "../state/labels";
import { count, loadTotals } from "../state/totals";

// Solidity's enums, by value. A closed request's status and source are never `None`.
const KINDS = ["verify", "snitch"];
const STATUSES = ["", "owned", "unclaimed", "gone", "here"];
const SOURCES = ["", "chain", "dnssec"];
const VOTE_RESULTS = [
  "counted",
  "unknownRequest",
  "alreadyClosed",
  "pastDeadline",
  "malformedReport",
  "belowRecordedHeight",
  "notAboveOwnVote",
];

/** Registrars are found here and not in the manifest, so that one listed later is indexed too. */
export function handleOracleRegistrarSet(event: RegistrarSet): void {
  const id = event.params.registrar.toHexString();
  let registrar = Registrar.load(id);
  if (registrar === null) {
    // The manifest gives the kind of each registrar in the deployment record.
    const kind = dataSource.context().get(id);
    registrar = new Registrar(id);
    registrar.kind = kind === null ? "other" : kind.toString();
    registrar.tokenCount = 0;
    registrar.depositUnits = BigInt.zero();
    registrar.pendingUnits = BigInt.zero();
    RegistrarSource.create(event.params.registrar);
    // So that a deployment that nobody has used yet has totals.
    loadTotals().save();
  }
  registrar.listed = event.params.listed;
  registrar.save();
}

export function handleOracleRequestOpened(event: RequestOpened): void {
  const params = event.params;
  const request = openRequest(event, params.requestId, tldOf(params.node, params.tld), params.kind, params.requester);
  request.byProof = false;
  request.deadline = params.deadline;
  request.save();
}

export function handleOracleRequestProven(event: RequestProven): void {
  const params = event.params;
  const request = openRequest(event, params.requestId, tldOf(params.node, params.tld), params.kind, params.sender);
  request.byProof = true;
  request.deadline = event.block.timestamp;
  request.save();
  count("proofs");
}

export function handleOracleRequestClosed(event: RequestClosed): void {
  const request = OracleRequest.load(event.params.requestId.toString());
  if (request === null) return;
  // The layout is in contracts/oracle/Report.sol.
  const report = event.params.report;
  const owner = Bytes.fromUint8Array(report.slice(12));
  request.status = STATUSES[report[0]];
  request.source = SOURCES[report[1]];
  request.height = BigInt.fromUnsignedBytes(Bytes.fromUint8Array(report.slice(8, 12).reverse()));
  request.owner = owner.notEqual(Address.zero()) ? accountOf(owner) : null;
  request.recorded = event.params.recorded;
  request.closedAt = event.block.timestamp;
  request.save();

  const tld = Tld.load(request.tld);
  if (tld !== null && request.recorded) {
    tld.record = request.id;
    tld.save();
  }
  const entry = tldEvent(event, request.tld, "answered", request.owner);
  entry.request = request.id;
  entry.save();
}

export function handleOracleRecordVoided(event: RecordVoided): void {
  const tld = Tld.load(event.params.node.toHexString());
  if (tld === null) return;
  tld.record = null;
  tld.save();
  tldEvent(event, tld.id, "recordVoided", null).save();
}

export function handleOracleVoted(event: Voted): void {
  const vote = new Vote(eventId(event));
  vote.result = VOTE_RESULTS[event.params.result];
  vote.request = vote.result != "unknownRequest" ? event.params.requestId.toString() : null;
  vote.reporter = accountOf(event.params.reporter);
  vote.report = event.params.report;
  vote.timestamp = event.block.timestamp;
  vote.transactionID = event.transaction.hash;
  vote.save();
}

function tldOf(node: Bytes, name: string): string {
  const id = node.toHexString();
  if (Tld.load(id) !== null) return id;
  const tld = new Tld(id);
  tld.name = name;
  tld.epoch = BigInt.zero();
  tld.save();
  learnLabel(name);
  return id;
}

function openRequest(event: ethereum.Event, id: BigInt, tld: string, kind: i32, requester: Address): OracleRequest {
  const request = new OracleRequest(id.toString());
  request.number = id;
  request.tld = tld;
  request.kind = KINDS[kind];
  request.requester = accountOf(requester);
  request.openedAt = event.block.timestamp;
  request.recorded = false;
  count("requests");

  const entry = tldEvent(event, tld, "requested", request.requester);
  entry.request = request.id;
  entry.save();
  return request;
}
