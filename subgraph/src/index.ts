// One module for every data source, so that it is compiled once. A handler is named `handle<Source><Event>`.
export * from "./mappings/nftld";
export * from "./mappings/oracle";
export * from "./mappings/registrar";
export * from "./mappings/registry";
export * from "./mappings/resolver";
export * from "./mappings/reverse-registrar";
export * from "./mappings/subdomain-factory";
export * from "./mappings/subdomain-registrar";
