// Requests to the daemon, and the token that goes with them.
/* exported api, perform */

const REQUEST_TIMEOUT_MS = 6000;

/** The daemon's own limit. */
const MAX_TOKEN_BYTES = 1023;

/**
 * @typedef {object} Failure
 * @property {number} status The HTTP status, or 0 if there was no answer.
 * @property {string} error
 * @property {string} [field] The option at fault.
 */

/**
 * @typedef {object} Change
 * @property {string} method
 * @property {string} route
 * @property {Record<string, string>} options
 * @property {object} [body]
 */

const api = {
  token: "",

  /** Called when a request suggests that the event stream has broken, or is no longer allowed. */
  onSuspicion() {},

  /** Storage may be switched off, and then the token lasts until the page is reloaded. */
  loadToken() {
    try {
      this.token = sessionStorage.getItem("token") ?? "";
    } catch {
      this.token = "";
    }
    if (!this.couldBeToken(this.token)) this.token = "";
  },

  /** @param {string} token Empty to forget it. */
  saveToken(token) {
    this.token = token;
    try {
      if (token) sessionStorage.setItem("token", token);
      else sessionStorage.removeItem("token");
    } catch {
      // See loadToken().
    }
  },

  /**
   * What fails this could not be sent in a header, so the daemon could not refuse it.
   * @param {string} text
   */
  couldBeToken: (text) => !/\p{Cc}/u.test(text) && new TextEncoder().encode(text).length <= MAX_TOKEN_BYTES,

  /**
   * @param {string} path
   * @param {RequestInit} options
   */
  fetch(path, options) {
    const headers = new Headers({ "Content-Type": "application/json" });

    // A header's string has one character for each byte.
    if (this.token) headers.set("Authorization", `Bearer ${String.fromCharCode(...new TextEncoder().encode(this.token))}`);
    return fetch(`api/${path}`, { ...options, headers, cache: "no-store" });
  },

  /**
   * A proxy's or libevent's error page is not JSON.
   * @param {Response} response
   * @returns {Promise<Failure>}
   */
  async readFailure(response) {
    const body = await response.json().catch(() => null);
    const error = typeof body?.error === "string" ? body.error : `The server answered ${response.status} ${response.statusText}`;

    return { status: response.status, error, field: body?.field };
  },

  /**
   * @param {string} path
   * @param {RequestInit} options
   * @returns {Promise<{body?: any, failure?: Failure}>}
   */
  async request(path, options = {}) {
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), REQUEST_TIMEOUT_MS);

    try {
      const response = await this.fetch(path, { ...options, signal: controller.signal });

      if (response.ok) return { body: await response.json() };
      if (response.status === 401 || response.status === 403) this.onSuspicion();
      return { failure: await this.readFailure(response) };
    } catch {
      // A frozen daemon still finds the request in its socket when it goes on.
      const outcome = controller.signal.aborted ? " It may still do this later." : "";

      return { failure: { status: 0, error: `The daemon does not answer.${outcome}` } };
    } finally {
      clearTimeout(timer);
    }
  },

  /**
   * @param {Change} change
   * @returns {Promise<Failure | undefined>}
   */
  async send({ method, route, options, body }) {
    const { failure } = await this.request(`${route}?${new URLSearchParams(options)}`, { method, body: JSON.stringify(body) });

    if (failure?.status === 0) this.onSuspicion();
    return failure;
  },
};

/**
 * Sends what a control asks for, and shows any failure at that control.
 * @param {HTMLElement} control
 * @param {Change[]} changes
 * @param {object} [options]
 * @param {boolean} [options.repeats] Whether the control may be used again before the daemon has answered.
 * @param {(failure: Failure) => void} [options.report] Shows the failure in another way.
 * @returns {Promise<boolean>} Whether the daemon accepted all the changes.
 */
async function perform(control, changes, { repeats = false, report = ({ error }) => errorNote.show(control, error) } = {}) {
  errorNote.clear();
  control.setAttribute("aria-busy", String(!repeats));
  const failure = (await Promise.all(changes.map((change) => api.send(change)))).find(Boolean);

  control.removeAttribute("aria-busy");
  // A 401 brings up the login form, which says enough.
  if (failure && failure.status !== 401) report(failure);
  return !failure;
}
