import { clamp } from "./dom.js";
import { Frame } from "./frame.js";
import { Layout } from "./layout.js";
import { Order } from "./order.js";
import { Run, search } from "./run.js";

/** @import { Edge } from "./order.js" */
/** @import { Cut, PageData } from "./types.js" */

/**
 * @typedef {object} State
 * @property {Cut} cut
 * @property {readonly number[]} selected at most two events
 * @property {readonly number[]} processes all of them, from the left
 * @property {ReadonlySet<number>} hidden
 * @property {boolean} collapse
 * @property {ReadonlySet<number>} opened
 * @property {ReadonlySet<number>} matches the events that the search found
 * @property {string} predicate the one that colours the lattice
 * @property {readonly number[] | null} path a run that stepping follows, as the process of each step
 * @property {readonly object[]} plotted
 * @property {number} top the row at the top of the diagram
 * @property {number} left how far the lanes are panned, in pixels
 * @property {number} share how much of the width the diagram may take
 * @property {number} pitch pixels from one row to the next
 * @property {{}} surface replaced when the theme or the window's size changes
 */

/** The height of a log line, and so the least pitch at which the two panes are level. */
export const LINE = 24;

/** All that the user has chosen, what follows from it, and who redraws when it changes. */
export class Session {
  /** @type {{keys: (keyof State)[], draw: () => void}[]} */
  #watchers = [];
  /** @type {Set<string>} */
  #changed = new Set();

  /** @param {PageData} data */
  constructor(data) {
    this.run = new Run(data);
    this.order = new Order(this.run);
    /** @type {State} */
    this.state = {
      cut: this.run.lens.map(() => 0),
      selected: [],
      processes: [...this.run.lens.keys()],
      hidden: new Set(),
      collapse: false,
      opened: new Set(),
      matches: new Set(),
      predicate: "",
      path: null,
      plotted: [],
      top: 0,
      left: 0,
      share: clamp(this.run.lens.length / 9, 0.38, 0.5),
      pitch: LINE,
      surface: {},
    };
    this.layout = this.#layOut();
    this.judgement = this.order.judge(this.state.cut);
    /** @type {{past: Cut, beforeFuture: Cut} | null} of the first selected event */
    this.cone = null;
    /** @type {{events: number[], chain: Edge[]} | null} of two selected events, the earlier first, unless they are concurrent */
    this.link = null;
    /** @type {ReadonlySet<number>} */
    this.matchingRows = new Set();
    /** The height that the rows have, in pixels. */
    this.height = 0;
  }

  #layOut() {
    const { processes, hidden, collapse, opened } = this.state;
    const lanes = processes.filter((p) => !hidden.has(p));
    return new Layout(this.run, lanes, collapse, opened);
  }

  /**
   * Draws at the start, and in the frame after any of the keys changes.
   * @param {(keyof State)[]} keys
   * @param {() => void} draw
   */
  watch(keys, draw) {
    this.#watchers.push({ keys, draw });
    for (const key of keys) this.#changed.add(key);
  }

  /**
   * Changes the state, works out what follows from the change, and has it drawn in the next frame.
   * @param {Partial<State>} patch
   */
  set(patch) {
    const { state } = this;
    Object.assign(state, patch);
    if (patch.processes || patch.hidden || patch.opened || "collapse" in patch) {
      const anchor = this.layout.rows[Math.ceil(state.top)];
      this.layout = this.#layOut();
      state.top = this.layout.rowOf[anchor] ?? 0;
      patch = { ...patch, processes: state.processes, top: state.top };
    }
    if (patch.matches || patch.processes) {
      const drawn = [...state.matches].filter((e) => !state.hidden.has(this.run.processOf[e]));
      this.matchingRows = new Set(drawn.map((e) => this.layout.rowOf[e]));
    }
    if (patch.cut) this.judgement = this.order.judge(state.cut);
    if (patch.selected) this.#relateSelection();
    state.top = clamp(state.top, 0, this.layout.rows.length + 2 - this.rowsInView);
    if (!this.#changed.size) requestAnimationFrame(() => this.redraw());
    for (const key of Object.keys(patch)) this.#changed.add(key);
  }

  #relateSelection() {
    const { selected } = this.state;
    const [e] = selected;
    this.cone = e === undefined ? null : { past: this.order.past(e), beforeFuture: this.order.beforeFuture(e) };
    const events = selected.toSorted((a, b) => this.run.lamport[a] - this.run.lamport[b]);
    const chain = events.length === 2 && this.order.chain(events[0], events[1]);
    this.link = chain ? { events, chain } : null;
  }

  redraw() {
    const changed = this.#changed;
    this.#changed = new Set();
    for (const { keys, draw } of this.#watchers) {
      if (keys.some((key) => changed.has(key))) draw();
    }
  }

  get rowsInView() {
    return this.height / this.state.pitch;
  }

  /**
   * Scrolls a row to the middle, unless it is well in view.
   * @param {number} row
   */
  reveal(row) {
    const isInView = row >= this.state.top + 1 && row <= this.state.top + this.rowsInView - 3;
    if (!isInView) this.set({ top: Math.round(row - this.rowsInView / 2) });
  }

  /** @param {number} e */
  revealEvent(e) {
    this.reveal(this.layout.rowOf[e]);
    const lane = this.layout.laneOf[this.run.processOf[e]];
    const left = lane < 0 ? this.state.left : new Frame(this).leftToShow(lane);
    if (left !== this.state.left) this.set({ left });
  }

  /**
   * Selects events, and brings the first into view.
   * @param {number[]} selected
   */
  select(...selected) {
    for (const e of selected) {
      const p = this.run.processOf[e];
      if (this.state.hidden.has(p)) this.set({ hidden: new Set([...this.state.hidden].filter((q) => q !== p)) });
      const row = this.layout.rowOf[e];
      if (this.layout.sizes[row] > 1) this.set({ opened: new Set(this.state.opened).add(this.layout.rows[row]) });
    }
    this.set({ selected });
    if (selected.length) this.revealEvent(selected[0]);
  }

  /**
   * A click on an event: it becomes the selection, or its second half.
   * @param {number} e
   * @param {boolean} second
   */
  pick(e, second) {
    const [first] = this.state.selected;
    const { top } = this.state;
    this.select(...(second && first !== undefined && first !== e ? [first, e] : [e]));
    this.set({ top });
  }

  /**
   * Where an event stands to the selected one.
   * @param {number} e
   */
  relation(e) {
    const p = this.run.processOf[e];
    if (!this.cone || e === this.state.selected[0]) return "";
    if (this.run.index(e) <= this.cone.past[p]) return "past";
    return this.run.index(e) > this.cone.beforeFuture[p] ? "future" : "";
  }

  /**
   * How many of p's events stand above a row's top edge.
   * @param {number} p
   * @param {number} row
   */
  doneBefore(p, row) {
    const limit = this.layout.laneOf[p] < 0 ? row + 1 : row;
    return search(this.run.lens[p], (i) => this.layout.rowOf[this.run.event(p, i + 1)] >= limit);
  }

  /**
   * Where the cut crosses each lane, as an edge between rows: as nearly level as its events allow.
   * @param {Cut} cut
   */
  crossings(cut) {
    const { run, layout } = this;
    const least = layout.lanes.map((p) => (cut[p] ? layout.rowOf[run.event(p, cut[p])] + 1 : 0));
    const most = layout.lanes.map((p) =>
      cut[p] < run.lens[p] ? layout.rowOf[run.event(p, cut[p] + 1)] : layout.rows.length,
    );
    const level = least.reduce((a, b) => Math.max(a, b), 0);
    // Where the bounds cross, the cut is inside a collapsed stretch, and is drawn through its row.
    const rows = least.map((row, lane) => (row > most[lane] ? row - 0.2 : clamp(level, row, most[lane])));
    return { level, rows };
  }

  /**
   * Moves the cut, and brings it into view.
   * @param {Cut} cut
   */
  goTo(cut) {
    this.set({ cut, path: null });
    const { level, rows } = this.crossings(cut);
    const highest = Math.min(level, ...rows);
    // It zooms out to show the whole cut, unless events would then be too small to tell apart.
    const fitting = this.height / (level - highest + 6);
    if (fitting < this.state.pitch && fitting >= 7) this.set({ pitch: fitting, top: highest - 2 });
    this.reveal(Math.max((level + highest) / 2, level - this.rowsInView / 3));
    this.reveal(level);
  }

  /**
   * The events that can be done next, or undone, nearest to the cut first.
   * @param {1 | -1} direction
   */
  steps(direction) {
    const { cut } = this.state;
    return [...cut.keys()]
      .filter((p) => this.order.canStep(cut, p, direction))
      .map((p) => this.run.event(p, cut[p] + (direction > 0 ? 1 : 0)))
      .sort((a, b) => direction * (this.run.lamport[a] - this.run.lamport[b] || a - b));
  }

  /**
   * Does or undoes one event, and reports whether it could: that of a process if one
   * is given, else the next of the run being followed, else of Lamport's order.
   * @param {1 | -1} direction
   * @param {number} [process]
   */
  step(direction, process) {
    const { cut, path } = this.state;
    const level = cut.reduce((a, b) => a + b, 0);
    const due = path?.[direction > 0 ? level : level - 1];
    const wanted = process ?? due;
    const e = this.steps(direction).find((event) => wanted === undefined || this.run.processOf[event] === wanted);
    if (e === undefined) return false;
    const p = this.run.processOf[e];
    this.set({ cut: cut.with(p, cut[p] + direction), path: p === due ? path : null });
    this.revealEvent(e);
    return true;
  }
}
