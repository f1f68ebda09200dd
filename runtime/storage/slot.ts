/**
 * What a search gives: an entry, or the place where its key would go. Slots are used again, so one is good
 * only until users' code runs or another search begins, unless it is held. A change to the store ends it.
 */
export interface Slot {
  readonly found: boolean;
  /** Keeps other searches from using this slot. If `release` never comes, they take a new one. */
  hold(): void;
  release(): void;
}
