// The daemon's JSON, for the type checker. This file is not part of the page.

/**
 * @typedef {object} DisplayStatus
 * @property {string} name
 * @property {number} width In cells.
 * @property {number} height
 * @property {number} [dots_width] Only on a graphic panel.
 * @property {number} [dots_height]
 * @property {boolean} online
 * @property {boolean} hold
 * @property {string?} mirrors
 * @property {string?} light Null if it cannot be switched.
 */

/**
 * @typedef {object} ScreenStatus
 * @property {string} id
 * @property {string} display
 * @property {string} priority
 * @property {boolean} visible
 * @property {string?} name
 * @property {string?} client
 */

/**
 * @typedef {object} Message
 * @property {string} id
 * @property {string} display
 * @property {string} priority
 * @property {boolean} visible
 * @property {string} text
 * @property {boolean} acknowledged
 * @property {string?} severity
 * @property {number} age In seconds, at the status's time.
 * @property {number?} ttl
 */

/**
 * @typedef {object} Value
 * @property {string} label
 * @property {string} text As the panel shows it.
 * @property {string?} severity Null unless it is marked.
 * @property {number} age Seconds since its last report, at the status's time.
 */

/**
 * @typedef {object} Page
 * @property {string} display
 * @property {string} name
 * @property {string?} machine Null unless a sysinfo owns the page.
 * @property {string} priority
 * @property {boolean} visible
 * @property {Value[]} values
 */

/**
 * @typedef {object} Status
 * @property {string} version
 * @property {number} time The daemon's clock, in seconds since 1970.
 * @property {string?} state_error
 * @property {DisplayStatus[]} displays
 * @property {ScreenStatus[]} screens
 * @property {Message[]} messages The oldest first.
 * @property {Page[]} pages
 * @property {{firing: number, acknowledged: number, left_out: number}} alerts
 */

/** @typedef {{time: number, display: string, id: string, severity: string, text: string, event: string}} HistoryEvent */
