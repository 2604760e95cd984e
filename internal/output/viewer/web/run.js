/** @import { PageData, Trip, Variable } from "./types.js" */

/**
 * Returns the first index from 0 to n at which a test, once true, stays true.
 * @param {number} n
 * @param {(i: number) => boolean} test
 */
export function search(n, test) {
  let low = 0;
  while (low < n) {
    const middle = (low + n) >> 1;
    if (test(middle)) n = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The index of the change that gives a variable its value after k events.
 * @param {Variable} variable
 * @param {number} k
 */
export function changeAt(variable, k) {
  return search(variable.at.length, (i) => variable.at[i] > k) - 1;
}

/** The trips of each event, as linked lists in typed arrays, which are quick to make. */
class TripIndex {
  /**
   * @param {Trip[]} trips
   * @param {number} events
   * @param {(trip: Trip) => number} eventOf which gives -1 to leave a trip out
   */
  constructor(trips, events, eventOf) {
    this.trips = trips;
    this.first = new Int32Array(events).fill(-1);
    this.next = new Int32Array(trips.length);
    for (let i = trips.length - 1; i >= 0; i--) {
      const e = eventOf(trips[i]);
      if (e < 0) continue;
      this.next[i] = this.first[e];
      this.first[e] = i;
    }
  }

  /** @param {number} e */
  has(e) {
    return this.first[e] >= 0;
  }

  /** @param {number} e */
  get(e) {
    const trips = [];
    for (let i = this.first[e]; i >= 0; i = this.next[i]) trips.push(this.trips[i]);
    return trips;
  }
}

/**
 * Undoes the coding of a column as differences.
 * @param {readonly number[]} differences
 * @param {Int32Array} totals
 */
function addUp(differences, totals) {
  let total = 0;
  differences.forEach((difference, i) => {
    total += difference;
    totals[i] = total;
  });
}

/**
 * Sorts the events by time, and then by number. One key holds both, since sorting plain numbers is much quicker.
 * @param {Int32Array} times
 */
function byTime(times) {
  const keys = Float64Array.from(times).map((time, e) => time * times.length + e);
  return new Int32Array(keys.sort().map((key) => key % times.length));
}

/**
 * The data has six numbers for each trip, and two for each message.
 * @param {PageData} data
 */
function unpackTrips(data) {
  const numbers = data.trips ?? [];
  const ids = data.messageIDs ?? [];
  const messages = data.messages ?? [];
  /** @type {Trip[]} */
  const trips = [];
  for (let i = 0; i < numbers.length; i += 6) {
    const message = numbers[i];
    trips.push({
      id: ids[message],
      payload: data.texts[messages[2 * message]],
      marker: data.texts[messages[2 * message + 1]],
      from: numbers[i + 1],
      sent: numbers[i + 2],
      to: numbers[i + 3],
      received: numbers[i + 4],
      repeat: numbers[i + 5] > 0,
    });
  }
  return trips;
}

/** The execution. An event is a number, from 0 through each process in turn. */
export class Run {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.names = data.processes.map((process) => process.name);
    this.lens = data.processes.map((process) => process.lamport?.length ?? 0);
    this.size = 0;
    /** @type {number[]} each process's first event */
    this.first = [];
    for (const events of this.lens) {
      this.first.push(this.size);
      this.size += events;
    }
    this.processOf = new Int32Array(this.size);
    this.lamport = new Int32Array(this.size);
    this.line = new Int32Array(this.size);
    this.variables = data.processes.map((process) =>
      (process.variables ?? []).map((variable) => ({ ...variable, values: variable.values.map((i) => data.texts[i]) })),
    );
    data.processes.forEach((process, p) => {
      this.processOf.fill(p, this.first[p], this.first[p] + this.lens[p]);
      addUp(process.lamport ?? [], this.lamport.subarray(this.first[p]));
      addUp(process.line ?? [], this.line.subarray(this.first[p]));
    });
    /** Every event, in Lamport's total order. */
    this.inOrder = byTime(this.lamport);
    this.trips = unpackTrips(data);
    this.sends = new TripIndex(this.trips, this.size, (trip) =>
      trip.sent && !(trip.repeat && trip.received) ? this.event(trip.from, trip.sent) : -1,
    );
    this.receives = new TripIndex(this.trips, this.size, (trip) =>
      trip.received ? this.event(trip.to, trip.received) : -1,
    );
  }

  /**
   * @param {number} p
   * @param {number} k from 1
   */
  event(p, k) {
    return this.first[p] + k - 1;
  }

  /** @param {number} e */
  index(e) {
    return e - this.first[this.processOf[e]] + 1;
  }

  /**
   * The trips that an event sends or receives.
   * @param {number} e
   */
  tripsAt(e) {
    return [...this.sends.get(e), ...this.receives.get(e)];
  }

  /**
   * Whether a trip is to a process that has a log, and no receive in it.
   * @param {Trip} trip
   */
  isLost(trip) {
    return !trip.received && !trip.repeat && trip.to < this.names.length;
  }

  /**
   * The name of a process, or of an outsider, which has a number after theirs.
   * @param {number} party
   */
  party(party) {
    return this.names[party] ?? this.data.outsiders?.[party - this.names.length] ?? "?";
  }

  /** @param {number} e */
  address(e) {
    return `${this.names[this.processOf[e]]}:${this.index(e)}`;
  }

  /** @param {number} e */
  id(e) {
    return this.data.processes[this.processOf[e]].ids?.[this.index(e) - 1] ?? "";
  }

  /** @param {number} e */
  label(e) {
    return this.data.texts[this.data.processes[this.processOf[e]].labels?.[this.index(e) - 1] ?? 0];
  }

  /**
   * Whether a process is down after k events.
   * @param {number} p
   * @param {number} k
   */
  isDown(p, k) {
    const lives = this.data.processes[p].lives ?? [];
    return search(lives.length, (i) => lives[i] > k) % 2 === 1;
  }

  /**
   * What an event does to the life of its process.
   * @param {number} e
   * @returns {"crash" | "start" | ""}
   */
  lifecycle(e) {
    const p = this.processOf[e];
    const k = this.index(e);
    if (this.isDown(p, k) === this.isDown(p, k - 1)) return "";
    return this.isDown(p, k) ? "crash" : "start";
  }

  /**
   * An event's wall-clock time in RFC 3339, or "".
   * @param {number} e
   */
  time(e) {
    const { start, times } = this.data.processes[this.processOf[e]];
    if (typeof times?.[this.index(e) - 1] !== "number") return "";
    const total = times.slice(0, this.index(e)).reduce((sum, step) => sum + BigInt(step ?? 0), BigInt(start));
    const second = 1000000000n;
    const fraction = ((total % second) + second) % second;
    const wholeSeconds = new Date(Number((total - fraction) / 1000000n)).toISOString();
    const decimals = `.${String(fraction).padStart(9, "0")}`.replace(/\.?0+$/, "");
    return wholeSeconds.replace(".000", decimals);
  }

  /**
   * The id if it is short, and otherwise the address.
   * @param {number} e
   */
  name(e) {
    const id = this.id(e);
    return id && id.length <= 12 ? id : this.address(e);
  }

  /** @param {number} e */
  place(e) {
    const process = this.data.processes[this.processOf[e]];
    return this.data.files[process.file?.[this.index(e) - 1] ?? 0] + (this.line[e] ? `:${this.line[e]}` : "");
  }

  /**
   * The variables that an event changes.
   * @param {number} e
   * @returns {[string, string][]}
   */
  changes(e) {
    const k = this.index(e);
    return this.variables[this.processOf[e]].flatMap((variable) => {
      const i = changeAt(variable, k);
      return variable.at[i] === k ? [[variable.name, variable.values[i]]] : [];
    });
  }

  /**
   * What an event receives and sends, in a few signs.
   * @param {number} e
   */
  exchanges(e) {
    /** @param {Trip} trip */
    const id = (trip) => {
      const name = this.data.inferred || trip.id.length > 16 ? "" : `${trip.id} `;
      return trip.repeat ? `${name}again ` : name;
    };
    /** @type {Map<string, string[]>} the addressees of each message */
    const sent = new Map();
    for (const trip of this.sends.get(e)) {
      const to = this.party(trip.to) + (this.isLost(trip) ? " (no receive)" : "");
      const earlier = sent.get(id(trip)) ?? [];
      sent.set(id(trip), [...earlier, to]);
    }
    return [
      ...this.receives.get(e).map((trip) => `${id(trip)}← ${this.party(trip.from)}`),
      ...[...sent].map(([message, to]) => `${message}→ ${to.join(", ")}`),
    ];
  }

  /**
   * Finds an event by its address or its id, or returns -1.
   * @param {string} name
   */
  find(name) {
    const colon = name.lastIndexOf(":");
    const p = this.names.indexOf(name.slice(0, colon));
    const k = Number(name.slice(colon + 1));
    if (colon > 0 && p >= 0 && Number.isInteger(k) && k >= 1 && k <= this.lens[p]) return this.event(p, k);
    for (const [q, process] of this.data.processes.entries()) {
      const i = name ? (process.ids?.indexOf(name) ?? -1) : -1;
      if (i >= 0) return this.event(q, i + 1);
    }
    return -1;
  }
}
