import type { Wording } from "./wording.js";

/** Solidity's own errors, and OpenZeppelin's. */
export const libraryWording: Wording = {
  "Error(string)": (a) => `The contract refused, saying ${a.text(0)}.`,
  "Panic(uint256)": (a) => `The contract hit an internal error (panic ${a.plain(0)}).`,
  "AddressEmptyCode(address)": (a) => `There is no contract at ${a.plain(0)}.`,
  "ERC4626ExceededMaxDeposit(address,uint256,uint256)": (a) => `The vault takes at most ${a.amount(2)} now.`,
  "ERC4626ExceededMaxRedeem(address,uint256,uint256)": "The vault cannot pay now. You can leave with its shares.",
  "ERC721IncorrectOwner(address,uint256,address)": (a) => `${a.plain(2)} holds the token, not ${a.plain(0)}.`,
  "ERC721InsufficientApproval(address,uint256)": (a) => `${a.plain(0)} may not move this token.`,
  "ERC721InvalidApprover(address)": (a) => `${a.plain(0)} may not approve others for this token.`,
  "ERC721InvalidOperator(address)": (a) => `${a.plain(0)} cannot be an operator.`,
  "ERC721InvalidOwner(address)": (a) => `${a.plain(0)} cannot hold tokens.`,
  "ERC721InvalidReceiver(address)": (a) => `${a.plain(0)} cannot receive tokens.`,
  "ERC721InvalidSender(address)": (a) => `${a.plain(0)} cannot send this token.`,
  "ERC721NonexistentToken(uint256)": "That token does not exist.",
  "EnforcedPause()": "The oracle is paused: it takes no new requests or proofs. Exits still work.",
  "ExpectedPause()": "The oracle is not paused.",
  "FailedCall()": "A call or payment failed. The recipient may not accept it.",
  "FailedDeployment()": "A contract could not be created.",
  "InsufficientBalance(uint256,uint256)": (a) => `The contract holds ${a.amount(0)} and needs ${a.amount(1)}.`,
  "OwnableInvalidOwner(address)": (a) => `${a.plain(0)} cannot be the owner.`,
  "OwnableUnauthorizedAccount(address)": (a) => `Only the contract's owner can do this, and ${a.plain(0)} is not.`,
  "ReentrancyGuardReentrantCall()": "The contract was called again before its first call ended.",
  "SafeCastOverflowedUintDowncast(uint8,uint256)": "The amount is too large.",
  "SafeERC20FailedOperation(address)": (a) => `The token ${a.plain(0)} refused a transfer or an approval.`,
  "StringsInsufficientHexLength(uint256,uint256)": "A number is too large to be written in hex.",
};
