import { search } from "./run.js";

/** @import { Run } from "./run.js" */
/** @import { Cut, Trip } from "./types.js" */
/** @typedef {{from: number, sent: number, to: number, received: number, marker?: string, id?: string}} Edge */
/** @typedef {{edge: Edge, previous: number}} Hop an edge that a search has taken, and the index of the hop before */

/**
 * Happened-before, as in package poset. Under a bound on skew there is one more
 * chain, the timeline, which is in no cut.
 */
export class Order {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.timeline = run.lens.length;
    /** @type {Edge[]} */
    const edges = run.trips.filter((trip) => trip.sent && trip.received && !trip.repeat);
    const numbers = run.data.timeline ?? [];
    for (let i = 0; i < numbers.length; i += 4) {
      edges.push({ from: numbers[i], sent: numbers[i + 1], to: numbers[i + 2], received: numbers[i + 3] });
    }
    /** @returns {Edge[][]} */
    const chains = () => Array.from({ length: this.timeline + 1 }, () => []);
    this.into = chains();
    this.outOf = chains();
    for (const edge of edges) {
      this.into[edge.to].push(edge);
      this.outOf[edge.from].push(edge);
    }
    for (const list of this.into) list.sort((a, b) => a.received - b.received);
    for (const list of this.outOf) list.sort((a, b) => a.sent - b.sent);
  }

  /**
   * The least consistent cut that contains a cut. Each receive that comes inside brings its send
   * in, until none is left. An edge is looked at once, so the cost is linear.
   * @param {Cut} cut
   */
  above(cut, withMarkers = false) {
    const result = [...cut, 0];
    const next = result.map(() => 0);
    const pending = [...result.keys()];
    while (pending.length) {
      const p = pending.pop() ?? 0;
      const into = this.into[p];
      for (; next[p] < into.length && into[next[p]].received <= result[p]; next[p]++) {
        const edge = into[next[p]];
        if (edge.sent > result[edge.from] && (withMarkers || !edge.marker)) {
          result[edge.from] = edge.sent;
          pending.push(edge.from);
        }
      }
    }
    return result.slice(0, -1);
  }

  /**
   * The greatest consistent cut that a cut contains. It mirrors above: each send left out takes its receive out.
   * @param {Cut} cut
   */
  below(cut, withMarkers = false) {
    const result = [...cut, Infinity];
    const kept = this.outOf.map((edges) => edges.length);
    const pending = [...result.keys()];
    while (pending.length) {
      const p = pending.pop() ?? 0;
      const outOf = this.outOf[p];
      for (; kept[p] > 0 && outOf[kept[p] - 1].sent > result[p]; kept[p]--) {
        const edge = outOf[kept[p] - 1];
        if (edge.received <= result[edge.to] && (withMarkers || !edge.marker)) {
          result[edge.to] = edge.received - 1;
          pending.push(edge.to);
        }
      }
    }
    return result.slice(0, -1);
  }

  /**
   * An event's vector time: it and its past.
   * @param {number} e
   */
  past(e) {
    const initial = this.run.lens.map(() => 0);
    return this.above(initial.with(this.run.processOf[e], this.run.index(e)), true);
  }

  /**
   * The cut of all but an event and its future.
   * @param {number} e
   */
  beforeFuture(e) {
    return this.below(this.run.lens.with(this.run.processOf[e], this.run.index(e) - 1), true);
  }

  /**
   * Whether a cut stays consistent if p does its next event, or undoes its last.
   * @param {Cut} cut
   * @param {number} p
   * @param {1 | -1} direction
   */
  canStep(cut, p, direction) {
    return direction > 0 ? this.#enabled(cut, p) : this.#undoable(cut, p);
  }

  /**
   * Whether every cause of p's next event is in a cut.
   * @param {Cut} cut
   * @param {number} p
   */
  #enabled(cut, p) {
    const into = this.into[p];
    for (let i = search(into.length, (j) => into[j].received > cut[p]); into[i]?.received === cut[p] + 1; i++) {
      const { from, sent } = into[i];
      const reached = from === this.timeline ? this.#timelineUpperBound(cut) : cut[from];
      if (sent > reached) return false;
    }
    return cut[p] < this.run.lens[p];
  }

  /**
   * Whether nothing in a cut depends on p's last event.
   * @param {Cut} cut
   * @param {number} p
   */
  #undoable(cut, p) {
    const outOf = this.outOf[p];
    for (let i = search(outOf.length, (j) => outOf[j].sent >= cut[p]); outOf[i]?.sent === cut[p]; i++) {
      const { to, received } = outOf[i];
      const reached = to === this.timeline ? this.#timelineLowerBound(cut) : cut[to];
      if (received <= reached) return false;
    }
    return cut[p] > 0;
  }

  /**
   * The last position of the timeline that follows no event outside a cut.
   * @param {Cut} cut
   */
  #timelineUpperBound(cut) {
    return cut.reduce((least, k, p) => {
      const outOf = this.outOf[p];
      let i = search(outOf.length, (j) => outOf[j].sent > k);
      while (outOf[i] && outOf[i].to !== this.timeline) i++;
      return Math.min(least, (outOf[i]?.received ?? Infinity) - 1);
    }, Infinity);
  }

  /**
   * The last position of the timeline that some event inside a cut follows.
   * @param {Cut} cut
   */
  #timelineLowerBound(cut) {
    return cut.reduce((most, k, p) => {
      const into = this.into[p];
      let i = search(into.length, (j) => into[j].received > k) - 1;
      while (into[i] && into[i].from !== this.timeline) i--;
      return Math.max(most, into[i]?.sent ?? 0);
    }, 0);
  }

  /**
   * As few edges as lead from a to b, or null, by breadth-first search over the edges.
   * A way through the timeline is one edge with no id.
   * @param {number} a
   * @param {number} b
   */
  chain(a, b) {
    const { run } = this;
    /** @type {Hop[]} */
    const hops = [{ edge: { from: 0, sent: 0, to: run.processOf[a], received: run.index(a) }, previous: -1 }];
    const unseen = this.outOf.map((edges) => edges.length);
    for (let i = 0; i < hops.length; i++) {
      const { to: p, received: k } = hops[i].edge;
      if (p === run.processOf[b] && k <= run.index(b)) return this.#traceBack(hops, i);
      for (; unseen[p] > 0 && this.outOf[p][unseen[p] - 1].sent >= k; unseen[p]--) {
        hops.push({ edge: this.outOf[p][unseen[p] - 1], previous: i });
      }
    }
    return null;
  }

  /**
   * @param {Hop[]} hops
   * @param {number} last
   */
  #traceBack(hops, last) {
    /** @type {Edge[]} */
    const chain = [];
    for (let i = last; i > 0; i = hops[i].previous) {
      const { edge } = hops[i];
      if (edge.to === this.timeline) chain[0] = { ...chain[0], from: edge.from, sent: edge.sent };
      else chain.unshift(edge);
    }
    return chain;
  }

  /**
   * Judges a cut as check-cut does: a marker is never an orphan, and never in transit.
   * @param {Cut} cut
   */
  judge(cut) {
    /** @type {Trip[]} */
    const orphans = [];
    /** @type {Trip[]} */
    const transit = [];
    let crossedByMarker = false;
    for (const trip of this.run.trips) {
      const isSent = trip.sent <= cut[trip.from];
      const isReceived = trip.received > 0 && trip.received <= cut[trip.to];
      if (trip.repeat || !trip.sent || isSent === isReceived) continue;
      if (trip.marker) crossedByMarker ||= isReceived;
      else if (isSent) transit.push(trip);
      else orphans.push(trip);
    }
    const untimely = this.run.data.timeline ? this.#untimely(cut) : null;
    return { orphans, transit, untimely, consistent: !orphans.length && !untimely, crossedByMarker };
  }

  /**
   * An event outside a cut and one inside that the wall clocks put after it, or null.
   * @param {Cut} cut
   */
  #untimely(cut) {
    if (this.#timelineLowerBound(cut) <= this.#timelineUpperBound(cut)) return null;
    const outside = this.into[this.timeline].find((edge) => edge.sent > cut[edge.from]);
    const inside = this.outOf[this.timeline].findLast((edge) => edge.received <= cut[edge.to]);
    if (!outside || !inside) return null;
    return [this.run.event(outside.from, outside.sent), this.run.event(inside.to, inside.received)];
  }
}
