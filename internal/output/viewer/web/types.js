// The data that package viewer writes for the page. Go writes an empty list as null.

/**
 * @typedef {object} PageData
 * @property {string} title
 * @property {boolean} live whether a server answers predicates
 * @property {string[] | null} remarks
 * @property {string[]} files
 * @property {string} example a predicate that suits the run
 * @property {boolean} inferred whether the messages come from recorded clocks
 * @property {ProcessData[]} processes
 * @property {string[] | null} outsiders
 * @property {string[]} texts
 * @property {string[] | null} messageIDs
 * @property {number[] | null} messages
 * @property {number[] | null} trips six numbers each; see addMessages in data.go
 * @property {number[] | null} timeline four numbers for each edge that wall clocks give
 * @property {RecordedCut[] | null} cuts
 * @property {Check[] | null} checks
 * @property {Answer[] | null} answers
 */

/**
 * @typedef {object} ProcessData
 * @property {string} name
 * @property {number[] | null} lamport
 * @property {number[] | null} file
 * @property {number[] | null} line
 * @property {string[] | null} ids
 * @property {number[] | null} labels
 * @property {string} start
 * @property {(number | null)[] | null} times
 * @property {{name: string, at: number[], values: number[]}[] | null} variables
 * @property {number[] | null} lives the positions of its crashes and of its starts after them, in turn
 */

/** @typedef {{name: string, at: number[], values: string[]}} Variable */
/** @typedef {readonly number[]} Cut how many events each process has done */
/** @typedef {{name: string, cut: Cut, verdict: string, sound: boolean, faults: string[] | null}} RecordedCut */

/**
 * @typedef {object} Verdict
 * @property {"true" | "false" | "undecided"} verdict
 * @property {string} method
 * @property {string} reason
 * @property {string[] | null} notes
 * @property {Cut | null} witness
 * @property {number[] | null} run the process of each step
 * @property {Reason[] | null} reasons about the witness
 */

/**
 * Why a temporal operator has its value in a state.
 * @typedef {object} Reason
 * @property {string} text
 * @property {Cut | null} from where the path that shows it begins
 * @property {Cut | null} to where that ends
 * @property {number[] | null} run a whole run that has that path
 * @property {Reason[] | null} inner about the operators inside it
 */

/** @typedef {{predicate: string, possibly: Verdict | null, definitely: Verdict | null, holds: Cut[] | null}} Answer */

/**
 * @typedef {object} Finding
 * @property {string} text
 * @property {string[] | null} details
 * @property {[number, number][] | null} events
 * @property {Cut | null} cut
 * @property {number[] | null} run
 * @property {Reason[] | null} reasons
 */

/**
 * @typedef {object} Check
 * @property {string} name
 * @property {string} predicate
 * @property {string} result
 * @property {string} summary
 * @property {number} findings
 * @property {Finding[] | null} evidence
 */

/**
 * A message on its way to one recipient. A position of 0 means that the logs lack that end.
 * @typedef {object} Trip
 * @property {string} id
 * @property {string} payload
 * @property {string} marker
 * @property {number} from
 * @property {number} sent
 * @property {number} to
 * @property {number} received
 * @property {boolean} repeat
 */

export {};
