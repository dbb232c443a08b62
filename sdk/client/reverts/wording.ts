/** An error's arguments, by position, ready for a sentence. */
export interface RevertArguments {
  /** A number, an address or a hash. */
  plain(index: number): string;
  amount(index: number): string;
  time(index: number): string;
  duration(index: number): string;
  /** Someone's text, quoted and made harmless. */
  text(index: number): string;
  /** The words for revert data that this error wraps. */
  nested(index: number): string;
}

/** Plain words for Solidity errors, by signature. */
export type Wording = Record<string, string | ((args: RevertArguments) => string)>;
