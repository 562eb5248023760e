// The form that sends a message.
/* exported showCompose */

/** The field for each option that the daemon may refuse. @type {Record<string, {id: string, label: string}>} */
const COMPOSE_FIELDS = {
  text: { id: "text", label: "Text" },
  id: { id: "id", label: "Id" },
  priority: { id: "priority", label: "Priority" },
  ttl: { id: "ttl", label: "For" },
};

/** The daemon has no word for this: a message without a ttl stays. */
const FOR_EVER = /^((for ?)?ever|never)?$/i;

const VISIBLE_CHARACTER = /[^\s\p{Cc}\p{Default_Ignorable_Code_Point}\u2800]/u;

/**
 * Returns the problem or alert that has the form's id, and that the form's message would end.
 * @param {Message[]} messages
 */
function findAlertAtRisk(messages) {
  const holder = messages.find(({ id, display }) => id === field("id").value.trim() && display === field("target").value);

  return holder && (holder.severity || (isAlert(holder) && field("priority").value !== "alert")) ? holder : undefined;
}

/** @param {Failure} failure */
function reportComposeFailure({ error, field: option = "" }) {
  const known = COMPOSE_FIELDS[option];

  if (known) errorNote.show(field(known.id), error.replace(new RegExp(`^${option}\\b`), known.label));
  else errorNote.show(query("#compose button"), error);
}

/** @param {Message[]} messages */
async function sendMessage(messages) {
  const text = field("text").value;
  const ttl = field("ttl").value.trim();
  const change = {
    method: "PUT",
    route: "messages",
    options: { id: field("id").value.trim(), display: field("target").value },
    body: { text, priority: field("priority").value, ttl: FOR_EVER.test(ttl) ? null : ttl },
  };

  if (!VISIBLE_CHARACTER.test(text)) {
    errorNote.show(field("text"), "Type a text. A blank message would only empty the panel.");
  } else if (!change.options.id) {
    errorNote.show(field("id"), "Type an id, such as main.");
  } else if (findAlertAtRisk(messages)) {
    errorNote.show(field("id"), "Not sent. Choose another id, or hide that one first.");
  } else if (await perform(query("#compose button"), [change], { report: reportComposeFailure })) {
    if (field("text").value === text) field("text").value = "";
  }
}

/** @param {DisplayStatus[]} displays */
function showTargets(displays) {
  const select = /** @type {HTMLSelectElement} */ (query("#target"));
  const names = displays.filter(({ mirrors }) => !mirrors).map(({ name }) => name);
  const chosen = select.value;

  if (JSON.stringify(names) === JSON.stringify([...select.options].map(({ value }) => value))) return;
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  query("#target-label").hidden = names.length < 2;
}

/** @param {View} view */
function showCompose(view) {
  showTargets(view.status.displays);
  query("#compose").onsubmit = (event) => {
    event.preventDefault();
    sendMessage(view.status.messages);
  };
  if (view.isHeld) return;
  const atRisk = findAlertAtRisk(view.status.messages);
  const warning = `${atRisk?.severity ? "A problem" : "An alert"} has this id, and your message would end it`;

  query("#id-in-use").hidden = !atRisk;
  setText(query("#id-in-use"), atRisk ? `${warning}: “${atRisk.text.split("\n")[0]}”` : "");
}
