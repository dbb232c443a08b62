import { Bytes } from "@graphprotocol/graph-ts";
import { Domain, Label } from "../../generated/schema";
import { hashLabel } from "./ids";

export function learnLabel(text: string): void {
  const id = hashLabel(text).toHexString();
  if (Label.load(id) !== null) return;
  const label = new Label(id);
  label.text = text;
  label.save();
}

/** Gives a domain the best name that is known for it. */
export function spell(domain: Domain, labelhash: Bytes, parent: Domain): void {
  const label = Label.load(labelhash.toHexString());
  const first = label === null ? `[${labelhash.toHexString().slice(2)}]` : label.text;
  const rest = parent.name;
  domain.labelhash = labelhash;
  domain.labelName = label !== null ? first : null;
  domain.name = rest === null ? first : `${first}.${rest}`;
}

/** For a label that an event spells out only after the registry has announced its name. */
export function revealLabel(domain: Domain, text: string): void {
  const parentId = domain.parent;
  const parent = parentId !== null ? Domain.load(parentId) : null;
  if (parent !== null) spell(domain, hashLabel(text), parent);
}
