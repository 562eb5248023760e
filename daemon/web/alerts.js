// The alerts, the worst first, and their summary in the bar at the top.
/* exported showAlerts */

const SEVERITIES = ["emergency", "critical", "error", "warning", "info"];

/**
 * As in the daemon, an alert without a severity counts as critical.
 * @param {Message} alert
 */
const severityOf = (alert) => alert.severity ?? "critical";

/** @param {Message} alert */
const canAcknowledge = (alert) => alert.priority === "alert";

/** @implements {Row<Message>} */
class AlertRow {
  element = fromTemplate("alert-row");
  acknowledge = query(".acknowledge", this.element);
  confirm = query(".confirm", this.element);
  hide = query(".hide", this.element);
  /** When Hide was tapped, while the row asks whether that was meant. @type {number?} */
  askedAt = null;

  /** @param {Message} alert */
  constructor(alert) {
    const { id, display } = alert;

    this.alert = alert;
    this.acknowledge.setAttribute("aria-label", `Acknowledge ${id}`);
    this.acknowledge.onclick = () => perform(this.acknowledge, [{ method: "POST", route: "ack", options: { id, display } }]);
    this.hide.onclick = ({ timeStamp }) => {
      // Hide becomes Keep, and the second half of a double tap is no answer.
      if (this.askedAt === null) this.ask(timeStamp);
      else if (timeStamp - this.askedAt > REACTION_MS) this.ask(null);
    };
    this.confirm.onclick = async () => {
      const report = (/** @type {Failure} */ { error }) => errorNote.show(this.hide, error);

      if (!await perform(this.confirm, [hideRequest(alert)], { report })) this.ask(null);
    };
    this.element.onkeydown = ({ key }) => {
      if (key === "Escape") this.ask(null);
    };
    this.ask(null);
  }

  /** @param {number?} askedAt Null withdraws the question. */
  ask(askedAt) {
    const isAsking = askedAt !== null;
    const label = isAsking ? "Keep" : "Hide";

    if (document.activeElement === this.confirm) this.hide.focus({ preventScroll: true });
    this.askedAt = askedAt;
    this.element.classList.toggle("asking", isAsking);
    this.acknowledge.hidden = isAsking;
    this.confirm.hidden = !isAsking;
    this.hide.setAttribute("aria-label", `${label} ${this.alert.id}`);
    setText(this.hide, label);
    setText(query(".question", this.element), isAsking ? "It is still firing. Hide it anyway?" : "");
  }

  /**
   * @param {Message} alert
   * @param {View} view
   */
  update(alert, view) {
    const { element } = this;

    if (alert.severity !== this.alert.severity) this.ask(null);
    this.alert = alert;
    element.dataset.severity = severityOf(alert);
    element.classList.toggle("acknowledged", alert.acknowledged);
    element.setAttribute("aria-current", String(alert.visible && view.isLive));
    setText(query(".severity", element), alert.severity ?? "alert");
    setText(query(".age", element), describeAge(alert, view));
    setText(query(".text", element), alert.text);
    setDetails(element, [alert.id, describeDisplay(alert, view), describeExpiry(alert, view)]);
    if (canAcknowledge(alert)) setText(this.acknowledge, "Acknowledge");
    else setText(this.acknowledge, alert.acknowledged ? "Acknowledged" : `At ${alert.priority} priority`);
    setEnabled(this.acknowledge, canAcknowledge(alert));
  }
}

const alertRows = new RowList(query("#alert-rows"), { identify: identifyMessage, create: (alert) => new AlertRow(alert) });

/**
 * The bar is always in view and is never held, so it tells of a new alert at once.
 * @param {Message[]} waiting The alerts that are not acknowledged, the worst first.
 */
function showWorst(waiting) {
  const button = query("#worst");
  const others = waiting.length > 1 ? ` +${waiting.length - 1}` : "";
  const name = waiting.length ? waiting[0].severity ?? "alert" : "";

  button.hidden = !name;
  button.dataset.severity = waiting.length ? severityOf(waiting[0]) : "";
  setText(button, name.charAt(0).toUpperCase() + name.slice(1) + others);
}

/** @param {View} view */
function showAlerts(view) {
  const { messages, displays, alerts: { left_out: leftOut } } = view.status;
  const rank = (/** @type {Message} */ alert) => SEVERITIES.indexOf(severityOf(alert));
  // Within a severity the newest is first. Neither an acknowledgement nor a change of turn moves a row.
  const alerts = messages.filter(isAlert).reverse().sort((a, b) => rank(a) - rank(b));
  const waiting = alerts.filter(({ acknowledged }) => !acknowledged);
  const counts = [`${alerts.length + leftOut} firing`, `${alerts.length - waiting.length} acknowledged`];
  const all = query("#acknowledge-all");

  if (leftOut) counts.push(`${leftOut} left out`);
  alertRows.show(alerts, view);
  if (!view.isHeld) query("#alerts").hidden = !alerts.length && !leftOut;
  setParts(query("#alert-counts"), counts, ", ");
  showWorst(waiting);
  setEnabled(all, leftOut > 0 || alerts.some(canAcknowledge));
  all.onclick = () => perform(all, displays.filter(({ mirrors }) => !mirrors)
    .map(({ name }) => ({ method: "POST", route: "ack", options: { all: "true", display: name } })));
}

// A question that is left open would lie in wait where Acknowledge belongs.
document.addEventListener("click", ({ target }) => {
  for (const row of alertRows.rows.values()) {
    if (row instanceof AlertRow && row.askedAt !== null && !row.element.contains(/** @type {Node} */ (target))) row.ask(null);
  }
});
