import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { NameRecords } from "../../../sdk/client/index.js";
import { toError, useQuery } from "../../app/query.js";
import { useScope } from "../../app/scope.js";
import { Action } from "../../ui/action.js";
import { Button, Field } from "../../ui/controls.js";
import { Failure, Loaded, Notice } from "../../ui/feedback.js";
import { Icon } from "../../ui/icon.js";
import { changesOf, formOf, type Pair, type RecordForm } from "./record-form.js";

interface PairsProps {
  /** One row's name, as in "text record". */
  noun: string;
  labels: Pair;
  examples: Pair;
  pairs: Pair[];
  onChange(pairs: Pair[]): void;
}

function Pairs({ noun, labels, examples, pairs, onChange }: PairsProps): VNode {
  return (
    <>
      {pairs.map((pair, row) => (
        <fieldset class="pair" key={row} aria-label={`${noun} ${row + 1}`}>
          {(["key", "value"] as const).map((part) => (
            <Field
              key={part}
              label={labels[part]}
              placeholder={examples[part]}
              value={pair[part]}
              onInput={(text) => onChange(pairs.with(row, { ...pair, [part]: text }))}
            />
          ))}
          <Button kind="quiet" label={`Remove ${noun} ${row + 1}`} onClick={() => onChange(pairs.toSpliced(row, 1))}>
            <Icon name="close" />
          </Button>
        </fieldset>
      ))}
      <div class="row">
        <Button onClick={() => onChange([...pairs, { key: "", value: "" }])}>Add a {noun}</Button>
      </div>
    </>
  );
}

function Save({ records, form }: { records: NameRecords; form: RecordForm }): VNode | null {
  const { client } = useScope();
  try {
    const changes = changesOf(records, form);
    return (
      changes && (
        <Action
          label="Save the records"
          inputs={[records.name, form]}
          prepare={() => client.records.prepareUpdate(records.name, changes)}
        />
      )
    );
  } catch (thrown) {
    return <Failure error={toError(thrown)} />;
  }
}

function Form({ records }: { records: NameRecords }): VNode {
  const [form, setForm] = useState(() => formOf(records));
  const edit = (change: Partial<RecordForm>): void => setForm({ ...form, ...change });
  return (
    <>
      <Field label="Address" placeholder="0x…" value={form.address} onInput={(address) => edit({ address })} />
      <Field
        label="Content hash"
        placeholder="ipfs://…"
        value={form.contentHash}
        onInput={(contentHash) => edit({ contentHash })}
      />
      <Pairs
        noun="text record"
        labels={{ key: "Key", value: "Text" }}
        examples={{ key: "url", value: "https://example.com" }}
        pairs={form.texts}
        onChange={(texts) => edit({ texts })}
      />
      <Pairs
        noun="coin address"
        labels={{ key: "Coin type", value: "Its bytes, in hex" }}
        examples={{ key: "0", value: "0x…" }}
        pairs={form.otherAddresses}
        onChange={(otherAddresses) => edit({ otherAddresses })}
      />
      <Field
        label="DNS records"
        rows={4}
        placeholder="www 3600 A 192.0.2.1"
        hint={`One a line, as in a zone file. @ stands for ${records.name}.`}
        value={form.zone}
        onInput={(zone) => edit({ zone })}
      />
      <Save records={records} form={form} />
    </>
  );
}

function Editor({ records }: { records: NameRecords }): VNode {
  const { client, account } = useScope();
  const { name, owner, resolver, editable, unreadableDns: removeDns } = records;
  if (owner !== account) return <Notice tone="warn">This account does not own {name}.</Notice>;
  if (!editable) {
    return (
      <>
        <p class="muted">
          {resolver
            ? `${name} keeps its records in another resolver, ${resolver}. Changing that hides them.`
            : "A name needs a resolver before it can hold records. This is done once."}
        </p>
        <Action label="Set the resolver" inputs={[name]} prepare={() => client.records.prepareUseResolver(name)} />
      </>
    );
  }
  return (
    <>
      <Form key={JSON.stringify(records)} records={records} />
      {removeDns.length > 0 && (
        <>
          <Notice tone="warn">
            These DNS records cannot be read: {removeDns.map((set) => `${set.name} (type ${set.type})`).join(", ")}.
          </Notice>
          <Action
            label="Remove the unreadable records"
            inputs={[name, removeDns]}
            prepare={() => client.records.prepareUpdate(name, { removeDns })}
          />
        </>
      )}
    </>
  );
}

export function RecordsEditor({ name }: { name: string }): VNode {
  const { client } = useScope();
  return (
    <Loaded query={useQuery([name], () => client.records.read(name))} loading="Reading the records…">
      {(records) => <Editor records={records} />}
    </Loaded>
  );
}
