/** @import { Run } from "./run.js" */
/** @import { Trip } from "./types.js" */

/**
 * An arrow between two events, either of which is -1 if it is not drawn. One with
 * no trip stands for a chain through hidden processes.
 * @typedef {{from: number, to: number, trip: Trip | null}} Arrow
 */

/** Gives each drawn event a row, in Lamport's total order, and each drawn process a lane. */
export class Layout {
  /**
   * @param {Run} run
   * @param {readonly number[]} lanes the processes to draw, from the left
   * @param {boolean} collapse whether a stretch of local events takes one row
   * @param {ReadonlySet<number>} opened the first events of stretches that stay open
   */
  constructor(run, lanes, collapse, opened) {
    this.lanes = lanes;
    this.laneOf = run.lens.map(() => -1);
    lanes.forEach((p, lane) => (this.laneOf[p] = lane));
    /** @type {number[]} the first event of each row */
    this.rows = [];
    /** @type {number[]} how many events each row stands for */
    this.sizes = [];
    /** A hidden event has the row before which it would stand. */
    this.rowOf = new Int32Array(run.size);
    /** The row at which each process's present stretch of local events began, or -1. */
    const stretches = run.lens.map(() => -1);
    for (const e of run.inOrder) {
      const p = run.processOf[e];
      const local = collapse && !run.sends.has(e) && !run.receives.has(e) && !run.lifecycle(e);
      const row = local ? stretches[p] : -1;
      this.rowOf[e] = this.rows.length;
      if (this.laneOf[p] < 0) continue;
      if (row >= 0 && !opened.has(this.rows[row])) {
        this.rowOf[e] = row;
        this.sizes[row]++;
        continue;
      }
      if (row < 0) stretches[p] = local ? this.rows.length : -1;
      this.rows.push(e);
      this.sizes.push(1);
    }
    /** @type {Arrow[]} */
    this.arrows = lanes.length < run.lens.length ? bridges(run, this.laneOf) : [];
    /** @type {(p: number, k: number) => number} */
    const drawn = (p, k) => (k && this.laneOf[p] >= 0 ? run.event(p, k) : -1);
    for (const trip of run.trips) {
      const arrow = { from: drawn(trip.from, trip.sent), to: drawn(trip.to, trip.received), trip };
      if (arrow.from >= 0 || arrow.to >= 0) this.arrows.push(arrow);
    }
  }
}

/**
 * Finds the order that passes through hidden processes, by vector clocks that
 * count only the drawn ones.
 * @param {Run} run
 * @param {readonly number[]} laneOf
 */
function bridges(run, laneOf) {
  /** @typedef {ReadonlyMap<number, number>} Clock from process to its latest event */
  /** @type {Clock[]} */
  const clocks = run.lens.map(() => new Map());
  /** @type {Map<number, Clock>} */
  const atSend = new Map();
  /** @type {Arrow[]} */
  const arrows = [];
  for (const e of run.inOrder) {
    const p = run.processOf[e];
    const trips = run.receives.get(e).filter((trip) => trip.sent && !trip.repeat);
    // What arrives directly goes first, since it needs no bridge.
    trips.sort((a, b) => laneOf[b.from] - laneOf[a.from]);
    for (const trip of trips) {
      const carried = atSend.get(run.event(trip.from, trip.sent)) ?? [];
      const news = [...carried].filter(([q, event]) => q !== p && event > (clocks[p].get(q) ?? -1));
      if (news.length) clocks[p] = new Map([...clocks[p], ...news]);
      const leavesHiding = laneOf[trip.from] < 0 && laneOf[p] >= 0;
      if (!leavesHiding) continue;
      for (const [q, event] of news) {
        const isImplied = news.some(([r, other]) => r !== q && (atSend.get(other)?.get(q) ?? -1) >= event);
        if (!isImplied) arrows.push({ from: event, to: e, trip: null });
      }
    }
    if (run.sends.has(e)) atSend.set(e, laneOf[p] < 0 ? clocks[p] : new Map(clocks[p]).set(p, e));
  }
  return arrows;
}
