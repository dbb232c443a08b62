import { Wallet as Key } from "ethers";
import { z } from "zod";
import { Saved } from "../app/storage.js";
import type { Wallet } from "./wallet.js";

const savedKey = new Saved("burner", z.string().regex(/^0x[0-9a-f]{64}$/));

function walletWith(privateKey: string): Wallet {
  const key = new Key(privateKey);
  return { name: "Burner wallet", address: key.address, signerFor: ({ provider }) => key.connect(provider) };
}

/** The key that this browser made earlier. It is kept in the clear, so it is for a devnet only. */
export function savedBurner(): Wallet | undefined {
  const privateKey = savedKey.read();
  return privateKey === undefined ? undefined : walletWith(privateKey);
}

export function createBurner(): Wallet {
  const { privateKey } = Key.createRandom();
  savedKey.remember(privateKey);
  return walletWith(privateKey);
}
