import type { VNode } from "preact";
import { useQuery } from "../app/query.js";
import { useScope } from "../app/scope.js";
import { Action } from "../ui/action.js";
import { Loaded } from "../ui/feedback.js";

export function WithdrawIncome({ address }: { address: string }): VNode {
  const { client } = useScope();
  return <Action label="Withdraw income" inputs={[address]} prepare={() => client.sales.prepareWithdraw(address)} />;
}

/** What the account has earned under a TLD. It stays theirs after the token has gone. */
export function Income({ tld }: { tld: string }): VNode {
  const { client } = useScope();
  return (
    <Loaded query={useQuery([tld], () => client.sales.income(tld))} loading="Reading your income from sales…">
      {(incomes) => incomes.map(({ address }) => <WithdrawIncome key={address} address={address} />)}
    </Loaded>
  );
}
