import { createBLAKE2b, createKeccak, createSHA3, type IHasher } from "hash-wasm";

/** Hashes its arguments, joined. Strings are read as UTF-8. */
type Hash = (...parts: (Uint8Array | string)[]) => Uint8Array;

function hashWith(hasher: IHasher): Hash {
  return (...parts) => {
    hasher.init();
    for (const part of parts) hasher.update(part);
    return hasher.digest("binary");
  };
}

// WebAssembly compiles asynchronously. Waiting once, here, lets every caller be a plain function.
export const blake2b256: Hash = hashWith(await createBLAKE2b(256));
export const blake2b512: Hash = hashWith(await createBLAKE2b(512));
export const sha3: Hash = hashWith(await createSHA3(256));
export const keccak256: Hash = hashWith(await createKeccak(256));
