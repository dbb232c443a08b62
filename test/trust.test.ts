import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../runtime/process/package-root.js";

/** The tests that hold each row of the trust model to its word, by the row's first cell. */
const TESTS: Record<string, string[]> = {
  "A typo in the TXT record, or no TXT record": ["in a TXT record never make a name gone"],
  "The TLD's DNS host is down, broken or hostile": [
    "is an error for %s, which still cannot be snitched on",
    "test_AZonesKeysNeitherSlashNorTakeOver",
  ],
  "A node is down or lying": [
    "one that goes down or stale after the name was cached",
    "one that forges the newest header, without its work",
  ],
  "A reporter or the relay is behind": [
    "invariant_onlyHandshakeEndsATokenOrItsNames",
    "test_AnOwnerWhoReturnsOnHerOldRecordIsNotSlashedDuringTheWait",
    "test_VoidingARecordSheltersTheToken",
    "it verifies again on a fresh record if the TLD was away since, and only then",
  ],
  "Someone calls `verify` and the verdict is `gone`": [
    "test_ForAMintedTldItNeedsNoDepositAndNeverBurns",
    "test_AnEvictionSlashes",
  ],
  "The NS record moves, or the name expires": [
    "a snitch wins its bond and half of the deposit",
    "calls an expired name gone, though hsd still serves its records",
    "test_BurningAndMintingAgainBuysNoLastingShelter",
  ],
  "Handshake names a new owner": ["test_ANewHandshakeOwnerTakesOverBetweenAnyRegistrars"],
  "Someone gives you the token unasked": [
    "test_AGiftMakesAPendingDepositNeitherLockedNorSlashable",
    "test_AGiftDoesNotKeepTheFormerOwnersNamesAliveUnderTheNewOne",
    "test_AHolderWhomTheOracleNamesCannotSellAndTakeBack",
    "test_TheReleasedTopUpStillFollowsTheToken",
  ],
  "The fee changes before your request is mined": [
    "test_ANewFeeTakesNoneOfADeposit",
    "test_TheValueLessTheFeeJoinsTheCallersOwnDeposit",
  ],
  "A TLD's Handshake owner": [
    "test_TheHandshakeOwnerEndsASoldTokenAndItsNamesByATakeover",
    "test_TheHandshakeOwnerEndsASoldTokenByASnitchForHalfItsDeposit",
  ],
  "A TLD's former Handshake owner": [
    "test_AFormerOwnerMintsOnHerRecordUntilTheNewOwnerVerifies",
    "still names the former owner after a transfer on Handshake",
    "names the former owner again, once the expired name is won anew and registered with no records",
  ],
  "A majority of the reporters": ["test_AMajorityOfReportersTakesAnyTokenButNoPendingDepositOrCredit"],
  "A minority of the reporters": [
    "test_ALiarAndALaggardCanNeitherSlashNorHandTheTokenToItsFormerOwner",
    "test_OneReporterCannotMoveTheHeightThatAProofMustReach",
    "test_AReporterCannotTakeTheTokenAwayWhileASnitchOpens",
    "test_ANodeThatStaysBehindIsPaidThreeTimesAtMost",
    "test_FeesReachTheReportersInEqualShares",
  ],
  "A majority of the signers": [
    "test_SignersAloneSettleAClaimAndASnitch",
    "the watchtower raises a false root, and the owner's two commands bring proofs back",
    "test_RefusesASignatureForAnotherChainContractOrNetwork",
    "test_ASignatureLastsAnHourAtMost",
    "test_RefusesAStrangerAndARemovedSigner",
  ],
  "A minority of the signers": [
    "test_RefusesTooFewOrRepeatedSigners",
    "test_AcceptedHeightsOnlyRise",
    "test_ASignatureFromInsideAShelterSlashesNothing",
  ],
  "The oracle's owner": [
    "test_OnlyTheOwnerAdministers",
    "test_TheFeeStaysUnderItsCap",
    "test_GasAllowancesMoveWithinTheirBounds",
    "test_APauseStopsNoTakeoverWhoseRequestWasOpen",
    "test_NeitherAPauseNorDelistingStopsAnExit",
    "test_OnlyItsOwnRegistrarBurnsOrChangesAToken",
    "test_onlyTheOraclesOwnerMovesTheFloor",
    "test_factoryIsSetOnceByTheOwner",
  ],
  "The fund": ["test_TheFundThatSnitchesGetsTheWholeDeposit", "test_TheFundCannotHoldAnExitWithBondsThatComeBackToIt"],
  "A listed registrar": [
    "test_AListedRegistrarMintsForTheOraclesOwnerUnaskedAndTakesNobodysMoney",
    "test_OnlyAListedRegistrarMintsAndOnlyToTheOraclesOwner",
    "test_OnlyItsOwnRegistrarBurnsOrChangesAToken",
  ],
  "A delisted registrar": [
    "test_OnceDelistedItCannotRefuseATakeover",
    "test_OnceDelistedItCannotKeepTheTokenOfATldThatIsGone",
    "test_OnceDelistedItsHolderLeavesWithTheNames",
  ],
  "An ERC-721 operator or approved account": ["test_AnOperatorTakesTheTokenAndSoItsDeposit"],
  "An escrow that holds the token": ["test_ADepositThatIsDisplacedInAnEscrowIsTheEscrows"],
  "Handshake's miners": [
    "test_aForkWinsOnlyWithMoreWork",
    "prefers most work to most blocks, and never falls back to less",
    "test_confirmationsBelowTheFloorGiveNoRootUntilItIsLowered",
  ],
  "An operator's hsd node": [
    "accepts a tip of three hours, and any old tip on a local network",
    "serves no forged proof to those who ask for the proof itself",
    "never accepts less work after a restart",
    "refuses a lone node that brought the difficulty down, which consensus allows for about 27 blocks' work",
  ],
  "An operator's RPC node": [
    "it misses no request when a node leaves logs out, and moves to the next node",
    "it finds a mint and a burn that the logs leave out",
  ],
  "The holder of a TLD's zone keys": [
    "test_ADnssecVerdictMintsButGivesNoTakeoverOrNewClaimant",
    "test_AZonesKeysNeitherSlashNorTakeOver",
    "test_ANameThatAZonesKeysSoldOutlivesTheOwnersTakeover",
    "test_AZonesKeysEndNoEpochAndItsOwnerTakesTheTokenBackWithItsNames",
  ],
  "A server with an old copy of a TLD's zone": [
    "never goes back to an older signed answer, after a restart or an unproven change of DS",
    "takes a fresh primary over a stale secondary, in either order and with no memory",
  ],
  "The high-value registrar's vault": [
    "test_OneUsersLossIsNeverAnothers",
    "test_IfTheVaultRefusesPendingDepositsAndCreditsLeaveAsShares",
    "test_AVaultThatBlocksItsSharesHoldsUpABondInTheSameCreditAndNoOtherRegistrar",
  ],
  "A TLD's holder, to subdomain buyers": [
    "test_tldHolderCannotTouchASoldName",
    "test_theTldHolderCannotAnswerAtASoldNamesUnicodeNode",
    "test_AHolderCannotWipeNamesWithAnOldRecordThatNamesHerSecondWallet",
    "test_AHolderCannotWipeNamesThroughASecondWallet",
    "test_burnStopsAllButWithdrawals",
    "test_keepsToTheRenewersLimit",
    "test_theTldHolderCanTakeANameAheadOfACommittedBuyer_whoPaysNothing",
  ],
  "The subgraph, and the adapter that an app asks": [
    "a lost bond is reported as lost",
    "test_OnlyTheOraclesOwnerRegisters",
  ],
  "Its holders, its claimant and its registrar": [
    "invariant_aSealedAndRenewedNameKeepsItsPaidSubdomains",
    "test_NeitherItsHolderNorItsRegistrarBurnsIt",
    "test_ItCoversNamesSoldBeforeItAndBindsLaterHolders",
  ],
  "A majority of the reporters, to a seal": [
    "test_NoVoteSlashesItOrGivesItAway",
    "test_NoVoteHoldsASealOffOrKeepsItFromEnding",
  ],
  "A majority of the signers, or miners who forge a root": [
    "test_AnExpiryIsSlashedAndTheNextOwnerStartsClean",
    "test_ATrueProofUndoesATheftThatWasSealedUnderAFalseRoot",
  ],
  "The oracle's owner, to a seal": ["test_NeedsProofsToBeOn", "test_OnlyAVerifierOfTheOwnersEndsIt"],
  "Whoever runs its frozen nameserver, or has the key of its DS": [
    "test_AZonesKeysNeitherSlashNorTakeOver",
    "test_RefusesANameThatIsNotLiveHereAndClaimed",
  ],
  "The suffix's owner in ENS": ["follow the suffix's owner to any other resolver"],
  "The adapter that a wallet asks": [
    "test_aProofForAnotherNameGivesNoAddress",
    "test_aProofUnderAnOldRootGivesNoAddress",
    "test_aNewerRootOfEitherSourceEndsTheOlder",
    "test_anExpiredNameLosesItsAddressThoughItsProofStillHolds",
    "get no address from a gateway that gives another name's proof, an old one or none",
  ],
  "The oracle's owner, to wallets": [
    "test_onlyTheOraclesOwnerChangesTheGateways",
    "test_withProofsOffOnlyTheRegistryAnswers",
    "test_aSignedRootGivesAnAddressUntilItsSignaturesExpire",
  ],
  "Whoever holds the TLD's NFTLD": [
    "test_theTokenOutranksTheTxtRecordForAsLongAsItExists",
    "test_theHolderOfTheTldEthAnswersForNoOtherTld",
    "resolve a TLD that is bridged to another chain by its TXT record alone",
  ],
  "The resolver that an `ENS1` record names": [
    "test_handsOverTheTldAndItsSubnamesAheadOfTheClaim",
    "test_aResolverCannotRaiseALookupInThisOnesName",
    "test_aRevokedNameHandsNothingOver",
  ],
  "Every reporter": ["test_WithNoReportersEveryoneGetsTheirMoneyBackAndProofsStillWork"],
  "The feeder": ["test_aStaleTipGivesNoRootUntilItMoves", "gives no proof for a stale relay"],
  "Most signers": ["test_TheAcceptedRootNeedsNoSignaturesUntilItsNewestExpire"],
  "The owner pauses": ["test_APauseStopsRequestsAndProofsButNotVotes", "test_NeitherAPauseNorDelistingStopsAnExit"],
  "A deployment, for its [successor](../operators/successor.md)": [
    "new records are refused until the old oracle is paused",
    "both holders move, and the one with a lock is not slashed",
  ],
  "The owner renounces": ["test_WhoeverRenouncesStillTakesOutFeesAndLinkAndSetsNothing"],
};

it("has tests for each row of the trust model, and for no other", () => {
  const page = readFileSync(packagePath("docs", "design", "trust.md"), "utf8");
  const rows = [...page.matchAll(/^\| (.+?) \|.*\n(?!\|-)/gm)].map(([, first]) => first);
  expect(rows).toEqual(Object.keys(TESTS));
});

it("names only tests that exist", () => {
  const sources = readdirSync(packagePath("test"), { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(test\.ts|t\.sol)$/.test(path) && path !== "trust.test.ts")
    .map((path) => readFileSync(packagePath("test", path), "utf8"))
    .join();
  const exists = (name: string) => sources.includes(`function ${name}(`) || sources.includes(`"${name}",`);
  expect(
    Object.values(TESTS)
      .flat()
      .filter((name) => !exists(name)),
  ).toEqual([]);
});
