// The displays: each with its picture, its keys and its light.
/* exported showDisplays, showSnapshot */

/** How long Light keeps an accepted choice, while the status that confirms it is on its way. */
const LIGHT_GRACE_MS = 2000;

/** @implements {Row<DisplayStatus>} */
class DisplayRow {
  element = fromTemplate("display-row");
  lightSelect = /** @type {HTMLSelectElement} */ (query("select", this.element));
  light = "";
  keepsChoiceUntil = 0;
  /** @type {Preview | PixelView | null} */
  preview = null;
  isLive = false;
  isOnline = false;

  /** @param {DisplayStatus} display */
  constructor({ name }) {
    this.name = name;
    this.element.setAttribute("aria-label", `Display ${name}`);
    query(".rows", this.element).setAttribute("aria-label", `Text on ${name}`);
    for (const button of this.element.querySelectorAll("button")) {
      const press = { method: "POST", route: `keys/${button.dataset.key}`, options: { display: name } };

      button.onclick = () => perform(button, [press], { repeats: true });
    }
    this.lightSelect.onchange = () => this.switchLight();
  }

  async switchLight() {
    const change = { method: "PUT", route: "light", options: { display: this.name, light: this.lightSelect.value } };

    this.keepsChoiceUntil = Infinity;
    const isAccepted = await perform(this.lightSelect, [change], { repeats: true });

    this.keepsChoiceUntil = isAccepted ? performance.now() + LIGHT_GRACE_MS : 0;
    this.showLight();
  }

  showLight() {
    if (performance.now() > this.keepsChoiceUntil && this.lightSelect.value !== this.light) this.lightSelect.value = this.light;
  }

  /** @param {Snapshot} snapshot */
  draw(snapshot) {
    if (this.preview?.snapshot === snapshot) return;
    if (this.preview?.fits(snapshot)) this.preview.show(snapshot);
    else if (snapshot.pixels) this.preview = new PixelView(this.replaceCanvas(), snapshot, () => this.showStamp());
    else this.preview = new Preview(this.replaceCanvas(), snapshot);
    setText(query(".rows", this.element), snapshot.shown.join("\n"));
  }

  /** The preview of the old canvas may still be fading. */
  replaceCanvas() {
    const old = query("canvas", this.element);
    const canvas = /** @type {HTMLCanvasElement} */ (old.cloneNode());

    old.replaceWith(canvas);
    return canvas;
  }

  showStamp() {
    const isLive = this.isLive && !(this.preview instanceof PixelView && !this.preview.isCurrent);
    const stamp = isLive ? (this.isOnline ? "" : "Panel offline") : "Not live";

    setText(query(".stamp", this.element), stamp);
    query(".stamp", this.element).hidden = !stamp;
    this.element.classList.toggle("stamped", Boolean(stamp));
  }

  /**
   * @param {DisplayStatus} display
   * @param {View} view
   */
  update(display, view) {
    const { name, online, mirrors } = display;
    const size = display.dots_width ? `${display.dots_width}×${display.dots_height}` : `${display.width}×${display.height}`;
    const heading = [name, size, mirrors && `mirrors ${mirrors}`, !online && "offline", display.hold && "on Hold"];
    const snapshot = view.snapshots.get(name);

    setText(query("h2", this.element), heading.filter(Boolean).join(" · "));
    if (this.isLive && !view.isLive && this.preview instanceof PixelView) this.preview.distrust();
    this.isLive = view.isLive;
    this.isOnline = online;
    this.element.classList.toggle("offline", !online);
    query(".light", this.element).hidden = query(".light-hint", this.element).hidden = !display.light;
    this.light = display.light ?? "auto";
    this.showLight();
    if (snapshot) this.draw(snapshot);
    this.showStamp();
  }
}

const displayRows = new RowList(query("#displays"), {
  identify: (/** @type {DisplayStatus} */ { name }) => [name],
  create: (display) => new DisplayRow(display),
});

/** @param {View} view */
function showDisplays(view) {
  displayRows.show(view.status.displays, view);
}

/**
 * Draws one picture, which is much less work than showing the whole view.
 * @param {Snapshot} snapshot
 * @returns {boolean} False if it is its display's first, or has another size, and so may move other things.
 */
function showSnapshot(snapshot) {
  for (const row of displayRows.rows.values()) {
    if (!(row instanceof DisplayRow) || row.name !== snapshot.display || !row.preview?.fits(snapshot)) continue;
    row.draw(snapshot);
    return true;
  }
  return false;
}
