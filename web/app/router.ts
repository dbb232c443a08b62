import { Store } from "./store.js";

export const PAGES = ["migrate", "manage", "explore"] as const;

export type Page = (typeof PAGES)[number];
export type Params = Partial<Record<string, string>>;

export interface Route {
  /** Undefined for an address that names no page. */
  page: Page | undefined;
  params: Params;
}

export const route = new Store<Route>({ page: "migrate", params: {} });

export function href(page: Page, params: Params = {}): string {
  const given = Object.entries(params).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `#/${page}${given.length > 0 ? `?${new URLSearchParams(given)}` : ""}`;
}

function readLocation(): void {
  const [, path = "", query = ""] = /^#?\/?([^?]*?)\/?(?:\?(.*))?$/s.exec(location.hash) ?? [];
  const page = path === "" ? "migrate" : PAGES.find((known) => known === path);
  route.set({ page, params: Object.fromEntries(new URLSearchParams(query)) });
}

/** Changes the address without adding to the browser's history. */
export function replaceRoute(page: Page, params: Params): void {
  history.replaceState(null, "", href(page, params));
  readLocation();
}

export function startRouter(): void {
  // A server may answer `/manage` with the page. From then on, the address is one that any server answers.
  const served = PAGES.find((page) => location.pathname.endsWith(`/${page}`));
  if (served) history.replaceState(null, "", `./${location.hash || `#/${served}${location.search}`}`);
  addEventListener("hashchange", readLocation);
  readLocation();
}
