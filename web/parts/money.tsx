import type { VNode } from "preact";
import { useState } from "preact/hooks";
import {
  type Credit,
  describeRegistrar,
  type ExitOptions,
  type PendingDeposit,
  type PreparedTransaction,
  type Registrar,
} from "../../sdk/client/index.js";
import { useScope } from "../app/scope.js";
import { Action, type ActionProps } from "../ui/action.js";
import { Checkbox } from "../ui/controls.js";
import { Notice } from "../ui/feedback.js";
import { localTime } from "../ui/values.js";

interface ExitActionProps extends Omit<ActionProps, "prepare"> {
  registrar: Registrar;
  prepare(options: ExitOptions): Promise<PreparedTransaction>;
}

/** Takes money out of a registrar. A vault that cannot pay can still hand over its shares. */
export function ExitAction({ registrar, inputs, prepare, ...action }: ExitActionProps): VNode {
  const [shares, setShares] = useState(false);
  return (
    <>
      {registrar.name === "high-value" && (
        <Checkbox checked={shares} onChange={setShares}>
          Take the vault's shares instead, for when the vault cannot pay
        </Checkbox>
      )}
      <Action {...action} inputs={[...inputs, registrar.address, shares]} prepare={() => prepare({ shares })} />
    </>
  );
}

export function Credits({ credits }: { credits: Credit[] }): VNode {
  const { client, amount } = useScope();
  return (
    <>
      {credits.map(({ registrar, amount: free, locked }) => (
        <div class="stack" key={registrar.address}>
          {free > 0n && (
            <ExitAction
              label="Withdraw credit"
              registrar={registrar}
              inputs={[]}
              prepare={(options) => client.deposits.prepareWithdrawCredit(registrar.address, options)}
            />
          )}
          {locked[0] && (
            <Notice tone="info" title={`${amount(locked.reduce((sum, entry) => sum + entry.amount, 0n))} is locked`}>
              It is your deposit from a takeover, at {describeRegistrar(registrar)}. {amount(locked[0].amount)} is free
              on {localTime(locked[0].until)}.
            </Notice>
          )}
        </div>
      ))}
    </>
  );
}

export function WithdrawPending({
  tld,
  deposit: { registrar, request },
}: {
  tld: string;
  deposit: PendingDeposit;
}): VNode {
  const { client } = useScope();
  if (request?.state === "open") {
    return (
      <Notice tone="info">
        The deposit can be withdrawn once the oracle answers, or after {localTime(request.deadline)}.
      </Notice>
    );
  }
  return (
    <ExitAction
      label="Withdraw deposit"
      registrar={registrar}
      inputs={[tld]}
      prepare={(options) => client.deposits.prepareWithdrawPending(tld, registrar.address, options)}
    />
  );
}
