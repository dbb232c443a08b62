import type { ComponentChildren, VNode } from "preact";
import { perform } from "../app/activity.js";
import { useScope } from "../app/scope.js";
import { useStore } from "../app/store.js";
import { Button } from "../ui/controls.js";
import { Notice } from "../ui/feedback.js";
import { dialogOpen, isOnChain, session, switchWallet } from "./session.js";

export function ConnectButton(): VNode {
  return (
    <Button kind="primary" onClick={() => dialogOpen.set(true)}>
      Connect a wallet
    </Button>
  );
}

/** Shows its children once the wallet is on this chain, and until then a prompt to switch. */
export function ChainGate({ children }: { children?: ComponentChildren }): VNode {
  const { chain } = useScope();
  const current = useStore(session);
  if (isOnChain(current, chain)) return <>{children}</>;
  const switchChain = (): Promise<boolean> =>
    perform(`Switch the wallet to ${chain.label}.`, (report) => {
      report("Confirm in your wallet");
      return switchWallet(chain);
    });
  return (
    <Notice
      tone="warn"
      title="Your wallet is on another chain"
      action={<Button onClick={switchChain}>Switch to {chain.label}</Button>}
    >
      It is on chain {current.chainId}, and this needs {chain.label} (chain {chain.record.chainId}).
    </Notice>
  );
}
