import type { VNode } from "preact";
import { formatDuration, type Registrar, type RegistrarTerms } from "../../sdk/client/index.js";
import { useScope } from "../app/scope.js";
import { Choices } from "../ui/controls.js";
import { shorten } from "../ui/values.js";

const TITLES = { standard: "Standard", "time-locked": "Time-locked", "high-value": "High-value" } as const;

export function registrarTitle({ name, address }: Registrar): string {
  return name === "other" ? shorten(address) : TITLES[name];
}

function exitTerms({ name, lock }: RegistrarTerms): string {
  if (lock) return `Locked for ${formatDuration(lock.default)}.`;
  if (name === "high-value") return "Kept in a vault, whose gains and losses are yours.";
  return name === "standard" ? "Leave whenever you like." : "This app does not know its terms.";
}

interface RegistrarChoicesProps {
  label: string;
  registrars: RegistrarTerms[];
  /** An address. */
  value: string | undefined;
  onChange(address: string): void;
}

export function RegistrarChoices({ registrars, ...props }: RegistrarChoicesProps): VNode {
  const { amount } = useScope();
  const choices = registrars.map((registrar) => ({
    value: registrar.address,
    title: registrarTitle(registrar),
    detail: `Deposit ${amount(registrar.minimumDeposit)}. ${exitTerms(registrar)}`,
  }));
  return <Choices {...props} choices={choices} />;
}
