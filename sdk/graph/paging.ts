export const MAX_PAGE_SIZE = 1000;

export interface PageOptions {
  /** How many items: 1 to 1,000, and 100 unless given. */
  first?: number | undefined;
  /** The `next` of the page before. */
  after?: string | undefined;
  signal?: AbortSignal | undefined;
}

export interface Page<Item> {
  items: Item[];
  /** Set if the page is full, so that more may follow. */
  next: string | undefined;
  /** The block that the subgraph had reached. */
  block: number;
}

/** Every item of a list: `allPages((page) => graph.tokensOf(account, page))`. */
export async function allPages<Item>(load: (page: PageOptions) => Promise<Page<Item>>): Promise<Item[]> {
  const items: Item[] = [];
  let after: string | undefined;
  do {
    const page = await load({ first: MAX_PAGE_SIZE, after });
    items.push(...page.items);
    after = page.next;
  } while (after !== undefined);
  return items;
}
