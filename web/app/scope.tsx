import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { formatAmount, type XnhnsClient } from "../../sdk/client/index.js";
import { session } from "../wallet/session.js";
import type { Chain } from "./chain.js";
import { useStore } from "./store.js";

export interface Site {
  devnet: boolean;
  chains: [Chain, ...Chain[]];
}

/** The chain that a part of the page is about, as the connected account sees it. */
export interface Scope {
  chain: Chain;
  client: XnhnsClient;
  account: string | undefined;
  /** Exact, unless `digits` asks for fewer. */
  amount(wei: bigint, digits?: number): string;
}

export const SiteContext = createContext<Site | null>(null);
const ScopeContext = createContext<Scope | null>(null);

function provided<Value>(value: Value | null, provider: string): Value {
  if (value === null) throw new Error(`This part of the page must be inside ${provider}.`);
  return value;
}

export function useSite(): Site {
  return provided(useContext(SiteContext), "SiteContext");
}

export function useScope(): Scope {
  return provided(useContext(ScopeContext), "OnChain");
}

export function OnChain({ chain, children }: { chain: Chain; children: ComponentChildren }): VNode {
  const { wallet } = useStore(session);
  const scope: Scope = {
    chain,
    client: chain.clientFor(wallet),
    account: wallet?.address,
    amount: (wei, digits) => formatAmount(wei, chain.record.currency, digits),
  };
  return <ScopeContext.Provider value={scope}>{children}</ScopeContext.Provider>;
}
