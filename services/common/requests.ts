import type { Log } from "ethers";
import type { Kind } from "../../core/index.js";
import { XNHNSOracle__factory } from "../../sdk/generated/index.js";

export const oracleInterface = XNHNSOracle__factory.createInterface();

const requestOpened = oracleInterface.getEvent("RequestOpened");

export const REQUEST_OPENED: string = requestOpened.topicHash;

export interface OpenedRequest {
  id: number;
  node: string;
  tld: string;
  kind: Kind;
  requester: string;
  deadline: number;
}

export function readOpened({ data, topics }: Log): OpenedRequest {
  const { requestId, node, kind, tld, requester, deadline } = oracleInterface.decodeEventLog(
    requestOpened,
    data,
    topics,
  );
  return {
    id: Number(requestId),
    node,
    tld,
    kind: kind === 0n ? "verify" : "snitch",
    requester,
    deadline: Number(deadline),
  };
}
