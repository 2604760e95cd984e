import { byId, clamp } from "./dom.js";

/** @import { Session } from "./session.js" */

/** Room above the first row, for the initial cut. */
const MARGIN = 16;
/** Room before the first lane, and beside the lanes in all. */
const INDENT = 10;
const PADDING = 28;
/** About how wide a letter of a process's name is, and how high it climbs when the name is slanted. */
const LETTER_WIDTH = 7;
const LETTER_RISE = 4.8;

/** Where lanes and rows are on the diagram, in pixels. */
export class Frame {
  /** @param {Session} session */
  constructor(session) {
    this.session = session;
    const { lanes } = session.layout;
    const room = byId("panes").clientWidth * session.state.share;
    this.laneWidth = clamp((room - PADDING) / Math.max(1, lanes.length), 18, 240);
    const longestName = lanes.reduce((most, p) => Math.max(most, session.run.names[p].length), 0);
    this.slanted = longestName * LETTER_WIDTH + 6 > this.laneWidth;
    this.header = this.slanted ? clamp(longestName * LETTER_RISE + 22, 34, 114) : 30;
    this.fullWidth = lanes.length * this.laneWidth + PADDING;
    this.width = Math.min(this.fullWidth, room);
    this.left = clamp(session.state.left, 0, this.fullWidth - this.width);
    /** The lanes in view, from the first up to but not including the end. */
    this.firstLane = Math.max(0, Math.floor((this.left - INDENT) / this.laneWidth));
    this.endLane = Math.min(lanes.length, Math.ceil((this.left + this.width) / this.laneWidth));
  }

  /** @param {number} lane */
  x(lane) {
    return INDENT + (lane + 0.5) * this.laneWidth - this.left;
  }

  /**
   * How far to pan, as little as can be, to have a lane in view.
   * @param {number} lane
   */
  leftToShow(lane) {
    return this.left + this.x(lane) - clamp(this.x(lane), this.laneWidth / 2, this.width - this.laneWidth / 2);
  }

  /**
   * The top edge of a row.
   * @param {number} row
   */
  y(row) {
    return MARGIN + (row - this.session.state.top) * this.session.state.pitch;
  }

  /** @param {number} y */
  row(y) {
    return (y - MARGIN) / this.session.state.pitch + this.session.state.top;
  }

  /** @param {number} e */
  at(e) {
    const { layout, run } = this.session;
    return { x: this.x(layout.laneOf[run.processOf[e]]), y: this.y(layout.rowOf[e] + 0.5) };
  }
}

/**
 * Where a pointer is on the diagram.
 * @param {MouseEvent} pointer
 */
export function onDiagram(pointer) {
  const box = byId("diagram").getBoundingClientRect();
  return { x: pointer.clientX - box.left, y: pointer.clientY - box.top };
}
