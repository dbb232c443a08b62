import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { Saved } from "../../web/app/storage.js";

const saved = new Saved("secret", z.string());

/** A stand-in for the browser's storage. */
function storageWith(text?: string) {
  const entries = new Map(text === undefined ? [] : [["xnhns:secret", text]]);
  vi.stubGlobal("localStorage", {
    getItem: (key) => entries.get(key) ?? null,
    setItem: (key, value) => entries.set(key, value),
    removeItem: (key) => entries.delete(key),
  });
  return entries;
}

afterEach(() => void vi.unstubAllGlobals());

test("keeps a value with its version, and removes it", () => {
  const entries = storageWith();
  saved.write("kept");
  expect([...entries]).toEqual([["xnhns:secret", '{"version":1,"value":"kept"}']]);
  expect(saved.read()).toBe("kept");
  saved.write(undefined);
  expect(entries.size).toBe(0);
});

test.each(["{", "null", '"kept"', '{"version":1,"value":7}'])("reads %s as nothing", (text) => {
  storageWith(text);
  expect(saved.read()).toBeUndefined();
});

test("neither reads nor replaces what a newer version saved", () => {
  const newer = '{"version":2,"value":"newer"}';
  const entries = storageWith(newer);
  expect(saved.read()).toBeUndefined();
  expect(() => saved.write("older")).toThrow("A newer version of this app");
  saved.remember("older");
  expect(entries.get("xnhns:secret")).toBe(newer);
});

test("says so where the browser keeps nothing", () => {
  vi.stubGlobal("localStorage", undefined);
  expect(saved.read()).toBeUndefined();
  expect(() => saved.write("lost")).toThrow("does not let the site save anything");
});
