// Keeps the daemon's event stream open, and notices when it has died without being closed.
/* exported EventStream */

/** The daemon sends something at least every 5 s. */
const SILENCE_LIMIT_MS = 12000;

/** The least time from one attempt to the next. */
const RETRY_MS = 2000;

/**
 * @typedef {object} StreamListener
 * @property {(name: string, data: any) => void} onEvent
 * @property {(failure: Failure) => void} onBreak After a 401, there is no new attempt until open() is called.
 */

class EventStream {
  controller = new AbortController();
  retryTimer = 0;
  openedAt = 0;

  /** When the attempt fails, unless more has arrived: by performance.now(), and by Date.now(). */
  deadline = { steady: Infinity, wall: Infinity };

  /** The highest that the daemon's clock has been in this stream, relative to performance.now(). */
  bestOffset = -Infinity;

  /** @param {StreamListener} listener */
  constructor(listener) {
    this.listener = listener;
  }

  close() {
    this.controller.abort();
    clearTimeout(this.retryTimer);
    this.allow(Infinity);
  }

  async open() {
    this.close();
    this.controller = new AbortController();
    this.openedAt = performance.now();
    this.bestOffset = -Infinity;
    this.allow(REQUEST_TIMEOUT_MS);
    const { signal } = this.controller;
    const failure = await this.receive(signal).catch(() => ({ status: 0, error: "No connection to the daemon" }));

    if (!signal.aborted) this.fail(failure);
  }

  /** @param {Failure} failure */
  fail(failure) {
    const delay = this.openedAt + RETRY_MS - performance.now();

    this.close();
    if (failure.status !== 401) this.retryTimer = setTimeout(() => this.open(), delay);
    this.listener.onBreak(failure);
  }

  /** @param {number} milliseconds */
  allow(milliseconds) {
    this.deadline = { steady: performance.now() + milliseconds, wall: Date.now() + milliseconds };
  }

  /** Call this each second. Timers and performance.now() may stand still while the device sleeps, but Date does not. */
  checkDeadline() {
    if (performance.now() > this.deadline.steady || Date.now() > this.deadline.wall) {
      this.fail({ status: 0, error: "The daemon does not answer" });
    }
  }

  /**
   * On a link that is too slow, events keep coming but are old.
   * @param {number} time The daemon's clock when it sent an event.
   */
  isLate(time) {
    const offset = time * 1000 - performance.now();

    this.bestOffset = Math.max(this.bestOffset, offset);
    return offset < this.bestOffset - SILENCE_LIMIT_MS;
  }

  /**
   * Parses the server-sent events itself, because EventSource cannot send the token.
   * @param {AbortSignal} signal
   * @returns {Promise<Failure>} Why the stream ended.
   */
  async receive(signal) {
    const response = await api.fetch("events", { signal });

    if (!response.ok || !response.body) return api.readFailure(response);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let pending = "";

    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      // What has waited in a buffer while the device slept is old.
      this.checkDeadline();
      if (signal.aborted) break;
      const events = (pending + chunk.value).split("\n\n");

      pending = events.pop() ?? "";
      // Part of an event changes nothing on the page, so it is a sign of life only while the first is loading.
      if (events.length || this.bestOffset === -Infinity) this.allow(SILENCE_LIMIT_MS);
      for (const [name, json] of events.map((event) => event.split("\ndata: "))) {
        const data = JSON.parse(json);

        if (data.time && this.isLate(data.time)) return { status: 0, error: "The connection is too slow" };
        this.listener.onEvent(name.replace("event: ", ""), data);
      }
    }
    return { status: 0, error: "No connection to the daemon" };
  }
}
