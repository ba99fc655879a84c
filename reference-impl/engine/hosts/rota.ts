import type { Driver } from "../contract.js";
import type { DatabaseUrl } from "../url.js";

/** One of the servers of a URL. */
export interface Host {
  readonly location: DatabaseUrl;
  /** With the password masked. */
  readonly url: string;
  readonly driver: Driver;
}

const SHORTEST_REST = 5000;
/** A host that is silent costs a whole `connectTimeout` to try, so it rests this many times as long as the try took. */
const REST_FACTOR = 6;

/** The order in which to try hosts, by what has been seen of them. */
export class Rota {
  readonly hosts: readonly Host[];
  readonly #spread: boolean;
  /** For each host that is taken to be down, when to try it again and how long it rests. */
  readonly #down = new Map<Host, { until: number; readonly rest: number }>();
  /** The host to try first. */
  #turn: number;

  constructor(hosts: readonly Host[], spread: boolean) {
    this.hosts = hosts;
    this.#spread = spread;
    this.#turn = spread ? Math.floor(Math.random() * hosts.length) : 0;
  }

  /** Every host, with those that are down last. */
  order(): Host[] {
    const now = performance.now();
    const all = [...this.hosts.slice(this.#turn), ...this.hosts.slice(0, this.#turn)];
    const up = all.filter((host) => !this.isResting(host));
    if (this.#spread) this.#turn = (this.hosts.indexOf(up[0] ?? all[0]) + 1) % all.length;
    // This request tries it again, and the others go on passing it over meanwhile.
    const retried = this.#down.get(up[0]);
    if (retried !== undefined) retried.until = now + retried.rest;
    return [...up, ...all.filter((host) => !up.includes(host))];
  }

  isResting(host: Host): boolean {
    return (this.#down.get(host)?.until ?? 0) > performance.now();
  }

  /** True if it was not known to be down. */
  failed(host: Host, milliseconds: number): boolean {
    const isNews = !this.#down.has(host);
    const rest = Math.max(SHORTEST_REST, milliseconds * REST_FACTOR);
    this.#down.set(host, { until: performance.now() + rest, rest });
    return isNews;
  }

  answered(host: Host): void {
    this.#down.delete(host);
  }

  /** Unless connections are spread, it stays the one in use until it fails, even when an earlier host comes back. */
  chose(host: Host): void {
    if (!this.#spread) this.#turn = this.hosts.indexOf(host);
  }

  /** Connections left on an earlier host would not see the locks, or at once the writes, of those on the new one. */
  isInUse(host: Host): boolean {
    return this.#spread || this.hosts[this.#turn] === host;
  }
}
