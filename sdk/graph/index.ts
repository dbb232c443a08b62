export { GraphClient, type NamePageOptions } from "./client.js";
export { allPages, type Page, type PageOptions } from "./paging.js";
export type {
  IndexedBlock,
  IndexedName,
  IndexedPendingDeposit,
  IndexedRequest,
  IndexedSalesCredit,
  IndexedTld,
  IndexedTldEvent,
  IndexedToken,
  IndexedTotals,
} from "./shapes.js";
export { GraphError, type GraphOptions } from "./transport.js";
