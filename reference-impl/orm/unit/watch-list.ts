import type { InstanceState } from "../state/state.js";

/** Up to this many, an autoflush compares all the values that may have changed in place. */
const FEW = 64;

/**
 * The objects that have handed out a value which may be changed in place. Every read of a Date comes here, so each
 * object knows its own place in the list, and nothing is hashed.
 */
export class WatchList {
  readonly #states: InstanceState[] = [];
  /** The objects from this place on have been read since the last comparison. */
  #firstRecent = 0;

  /** Adds an object, or notes that it has been read again. */
  add(state: InstanceState): void {
    if (!this.#has(state)) state.watchPlace = this.#states.push(state) - 1;
    else this.#makeRecent(state);
  }

  delete(state: InstanceState): void {
    if (!this.#has(state)) return;
    this.#makeRecent(state);
    this.#move(state, this.#states.length - 1);
    this.#states.pop();
  }

  clear(): void {
    this.#states.length = this.#firstRecent = 0;
  }

  /** Short of `all`, a long list looks only at what was read since the last time. */
  detectChanges(all: boolean): void {
    const states = this.#states;
    if (all || states.length <= FEW) this.#firstRecent = 0;
    for (let place = this.#firstRecent; place < states.length; place++) states[place]!.detectChanges();
    this.#firstRecent = states.length;
  }

  #has(state: InstanceState): boolean {
    return state.watchPlace < this.#states.length && this.#states[state.watchPlace] === state;
  }

  #makeRecent(state: InstanceState): void {
    if (state.watchPlace < this.#firstRecent) this.#move(state, --this.#firstRecent);
  }

  /** Swaps an object with the one at a place. */
  #move(state: InstanceState, place: number): void {
    const other = this.#states[place]!;
    this.#states[state.watchPlace] = other;
    other.watchPlace = state.watchPlace;
    this.#states[place] = state;
    state.watchPlace = place;
  }
}
