import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type MintedTld, parseAmount, parseDuration } from "../../../sdk/client/index.js";
import { parseTyped, useQuery } from "../../app/query.js";
import { useScope } from "../../app/scope.js";
import { RegistrarChoices } from "../../parts/registrars.js";
import { Action } from "../../ui/action.js";
import { Field } from "../../ui/controls.js";
import { Loaded } from "../../ui/feedback.js";

export function TopUp({ state: { tld } }: { state: MintedTld }): VNode {
  const { chain, client } = useScope();
  const { currency } = chain.record;
  const [typed, setTyped] = useState("");
  const { data: wei, error } = parseTyped(typed, (text) => parseAmount(text, currency));
  return (
    <>
      <Field
        label={`Amount in ${currency}`}
        placeholder="0.1"
        hint="It comes back with the rest when you unregister, and is lost with the rest to a snitch."
        decimal
        value={typed}
        error={error}
        onInput={setTyped}
      />
      {wei !== undefined && (
        <Action
          label="Add to the deposit"
          inputs={[tld, wei]}
          prepare={() => client.deposits.prepareTopUp(tld, wei)}
          onDone={() => setTyped("")}
        />
      )}
    </>
  );
}

export function MoveRegistrar({ state: { tld, token } }: { state: MintedTld }): VNode {
  const { client } = useScope();
  const [target, setTarget] = useState<string>();
  return (
    <>
      <Loaded query={useQuery([], () => client.terms())} loading="Reading the registrars…">
        {({ registrars }) => (
          <RegistrarChoices
            label="Move to"
            registrars={registrars.filter(({ listed, address }) => listed && address !== token.registrar.address)}
            value={target}
            onChange={setTarget}
          />
        )}
      </Loaded>
      {target && (
        <Action
          label="Migrate the token"
          inputs={[tld, target]}
          prepare={() => client.tokens.prepareMigrate(tld, target)}
          onDone={() => setTarget(undefined)}
        />
      )}
    </>
  );
}

export function ExtendLock({ state: { tld } }: { state: MintedTld }): VNode {
  const { client } = useScope();
  const [typed, setTyped] = useState("");
  const { data: seconds, error } = parseTyped(typed, parseDuration);
  return (
    <>
      <Field
        label="Extend by"
        placeholder="90 days"
        hint="While it lasts you can neither unregister nor migrate. It is no shield from a snitch."
        value={typed}
        error={error}
        onInput={setTyped}
      />
      {seconds !== undefined && (
        <Action
          label="Lock for longer"
          inputs={[tld, seconds]}
          prepare={() => client.tokens.prepareExtendLock(tld, seconds)}
          onDone={() => setTyped("")}
        />
      )}
    </>
  );
}
